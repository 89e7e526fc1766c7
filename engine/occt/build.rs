//! Compiles the C++ half of the bridge and links OpenCascade.

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const PREFIXES: [&str; 5] = [
    "/usr",
    "/usr/local",
    "/opt/homebrew",
    "/opt/local",
    "/opt/occt",
];

const TOOLKITS: [&str; 17] = [
    "TKSTEP",
    "TKSTEPBase",
    "TKXSBase",
    "TKOffset",
    "TKFillet",
    "TKShHealing",
    "TKBO",
    "TKMesh",
    "TKPrim",
    "TKTopAlgo",
    "TKGeomAlgo",
    "TKBRep",
    "TKGeomBase",
    "TKG3d",
    "TKG2d",
    "TKMath",
    "TKernel",
];

const NOT_FOUND: &str = "\
OpenCascade's headers were not found. Install version 7.6 or later:
  Debian, Ubuntu: apt install libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev libocct-visualization-dev libocct-data-exchange-dev
  Fedora:         dnf install opencascade-devel
  macOS:          brew install opencascade
or set OCCT_INCLUDE_DIR to the folder holding Standard.hxx, and OCCT_LIB_DIR to its libraries.";

fn main() -> ExitCode {
    let Some(headers) = headers() else {
        eprintln!("{NOT_FOUND}");
        return ExitCode::FAILURE;
    };

    let mut build = cxx_build::bridge("src/ffi.rs");
    if build.get_compiler().is_like_msvc() {
        build.include(&headers).flag("/EHsc");
    } else {
        // As system headers, their warnings are not reported as ours.
        build.flag("-isystem").flag(&headers);
    }
    build
        .files(["model", "reshape", "given", "step", "survey"].map(|it| format!("cpp/{it}.cpp")))
        .std("c++17")
        .compile("corbel-occt");

    if let Some(libraries) = libraries(&headers) {
        println!("cargo::rustc-link-search=native={}", libraries.display());
    }
    for toolkit in TOOLKITS {
        println!("cargo::rustc-link-lib={toolkit}");
    }
    println!("cargo::rerun-if-changed=cpp");
    println!("cargo::rerun-if-changed=src/ffi.rs");
    ExitCode::SUCCESS
}

fn headers() -> Option<PathBuf> {
    let candidates = match setting("OCCT_INCLUDE_DIR") {
        Some(folder) => vec![folder],
        None => PREFIXES
            .map(|prefix| Path::new(prefix).join("include/opencascade"))
            .into(),
    };
    candidates
        .into_iter()
        .find(|folder| folder.join("Standard.hxx").is_file())
}

/// The folder to add to the linker's search, which covers `/usr` already.
fn libraries(headers: &Path) -> Option<PathBuf> {
    setting("OCCT_LIB_DIR").or_else(|| {
        let prefix = headers.parent()?.parent()?;
        (prefix != Path::new("/usr")).then(|| prefix.join("lib"))
    })
}

fn setting(name: &str) -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).map(PathBuf::from)
}
