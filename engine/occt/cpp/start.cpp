// Puts off a function until the program's static initialisers have run, OpenCascade's among them.
// Linkers run those in the order of their libraries, and this file's is the last.

namespace {

bool has_started = false;
void (*waiting)() = nullptr;

const struct Start {
  Start() {
    has_started = true;
    if (waiting) {
      waiting();
    }
  }
} start;

} // namespace

extern "C" void corbel_once_initialised(void (*function)()) {
  if (has_started) {
    function();
  } else {
    waiting = function;
  }
}
