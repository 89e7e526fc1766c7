"""Python loads this at its start when the folder is on PYTHONPATH.

IfcOpenShell parses its rules again for each file that it validates. By default, half of that time
goes to the garbage collector, which searches the growing syntax tree over and over.
"""

import gc

gc.set_threshold(1_000_000)
