//! Builds the runtime for each target that this machine can, as one relocatable object.
//! An empty file stands for a runtime that could not be built.

use std::{
    env,
    error::Error,
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    process::Command,
    thread,
};

use object::{
    LittleEndian,
    build::elf::{Builder, SectionData},
    elf,
    read::elf::FileHeader,
};

type Failure = Box<dyn Error + Send + Sync>;

struct Runtime {
    name: &'static str,
    /// A runtime needs only `core` and `alloc`. It takes them from the first of these that Rust has.
    triples: &'static [&'static str],
    features: &'static str,
    flags: &'static [&'static str],
}

const LINUX: Runtime =
    Runtime { name: "", triples: &[], features: "process", flags: &["-Crelocation-model=static"] };

const RUNTIMES: [Runtime; 3] = [
    Runtime { name: "x86_64", triples: &["x86_64-unknown-linux-gnu"], ..LINUX },
    Runtime { name: "aarch64", triples: &["aarch64-unknown-linux-gnu"], ..LINUX },
    // It calls Windows by an explicit convention, so the host's own libraries will do.
    Runtime {
        name: "windows",
        triples: &["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc", "x86_64-pc-windows-gnu"],
        features: "process,windows",
        flags: &["-Crelocation-model=pie", "-Cno-redzone=yes"],
    },
];

fn main() -> Result<(), Failure> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_NATIVE").is_none() {
        return Ok(());
    }
    let workspace = variable("CARGO_MANIFEST_DIR")?.parent().ok_or("no workspace")?.to_owned();
    // Relative, so that a copy of the build folder still watches its own checkout.
    for source in ["../runtime", "../Cargo.toml", "../Cargo.lock"] {
        println!("cargo::rerun-if-changed={source}");
    }
    thread::scope(|scope| {
        let builds =
            RUNTIMES.each_ref().map(|runtime| scope.spawn(|| provide(runtime, &workspace)));
        builds.into_iter().try_for_each(|build| build.join().expect("builds do not panic"))
    })
}

fn variable(name: &str) -> Result<PathBuf, Failure> {
    Ok(env::var_os(name).ok_or(format!("cargo did not set {name}"))?.into())
}

fn provide(runtime: &Runtime, workspace: &Path) -> Result<(), Failure> {
    let mut object = Vec::new();
    for triple in runtime.triples {
        if let Some(rustc) = compiler(triple)? {
            object = build(runtime, &rustc, triple, workspace)?;
            break;
        }
    }
    Ok(fs::write(variable("OUT_DIR")?.join(format!("runtime-{}.o", runtime.name)), object)?)
}

/// A compiler that has the target's standard library.
fn compiler(triple: &str) -> Result<Option<PathBuf>, Failure> {
    let architecture = triple.split('-').next().unwrap_or(triple);
    let name = format!("BOGLC_RUSTC_{}", architecture.to_uppercase());
    println!("cargo::rerun-if-env-changed={name}");
    if let Some(named) = env::var_os(&name).filter(|named| !named.is_empty()) {
        return Ok(Some(named.into()));
    }
    let rustc = variable("RUSTC")?;
    let printed =
        Command::new(&rustc).args(["--print", "target-libdir", "--target", triple]).output()?;
    let libraries = PathBuf::from(String::from_utf8(printed.stdout)?.trim_end());
    if libraries.is_dir() {
        return Ok(Some(rustc));
    }
    // `rustup target add` records the target here, so it is picked up by the next build.
    if let Some(list) = libraries.ancestors().nth(2).map(|rustlib| rustlib.join("components"))
        && list.exists()
    {
        println!("cargo::rerun-if-changed={}", list.display());
    }
    Ok(None)
}

fn build(
    runtime: &Runtime,
    rustc: &Path,
    triple: &str,
    workspace: &Path,
) -> Result<Vec<u8>, Failure> {
    let folder = variable("OUT_DIR")?.join(runtime.name);
    let object = folder.join("runtime.o");
    let mut emit = OsString::from("--emit=obj=");
    emit.push(&object);

    let mut cargo = Command::new(variable("CARGO")?);
    cargo.current_dir(workspace).args(["rustc", "--locked", "--package", "boglc-runtime"]);
    cargo.args([
        "--features",
        runtime.features,
        "--profile",
        "runtime",
        "--crate-type",
        "staticlib",
    ]);
    cargo.args(["--target", triple, "--target-dir"]).arg(&folder).arg("--").arg(emit);
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(belongs_to_outer_build) {
            cargo.env_remove(name);
        }
    }
    // Setting these, if only to nothing, also overrides the user's cargo configuration.
    cargo.env("RUSTC", rustc).env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
    cargo
        .env("CARGO_ENCODED_RUSTFLAGS", flags(runtime, triple, workspace))
        .env("CARGO_INCREMENTAL", "0");
    cargo.env("CARGO_BUILD_BUILD_DIR", &folder);

    let output = cargo.output()?;
    if !output.status.success() {
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        return Err(format!("{} could not build the runtime for {triple}", rustc.display()).into());
    }
    let object = fs::read(object)?;
    if object.starts_with(&elf::ELFMAG) { trimmed(object) } else { Ok(object) }
}

/// Drops the standard library's debug information, and unwind tables that nothing reads but that
/// would be a fifth of every game.
fn trimmed(mut object: Vec<u8>) -> Result<Vec<u8>, Failure> {
    const UNWANTED: [&str; 6] =
        [".debug", ".comment", ".eh_frame", ".gcc_except_table", ".data.DW.ref", ".group"];
    disguise_groups(&mut object)?;
    let mut builder = Builder::read(&*object)?;
    for section in builder.sections.iter_mut() {
        let name = section.name.strip_prefix(b".rela").unwrap_or(&section.name);
        section.delete = UNWANTED.iter().any(|prefix| name.starts_with(prefix.as_bytes()));
    }
    // LLVM keeps section names among the symbols' names, but the builder wants them apart.
    let names = builder.sections.add();
    (names.name, names.sh_type) = (".shstrtab".into(), elf::SHT_STRTAB);
    names.data = SectionData::SectionString;
    let mut bytes = Vec::new();
    builder.write(&mut bytes)?;
    Ok(bytes)
}

/// The builder refuses to read a section group, even one that is about to be dropped.
fn disguise_groups(object: &mut [u8]) -> Result<(), Failure> {
    let header = elf::FileHeader64::<LittleEndian>::parse(&*object)?;
    let (start, count) = (header.e_shoff(LittleEndian), header.e_shnum(LittleEndian));
    let (sections, _) = object::slice_from_bytes_mut::<elf::SectionHeader64<LittleEndian>>(
        &mut object[start as usize..],
        count.into(),
    )
    .map_err(|()| "the runtime's section table is cut short")?;
    for section in sections {
        if section.sh_type.get(LittleEndian) == elf::SHT_GROUP {
            section.sh_type.set(LittleEndian, elf::SHT_PROGBITS);
            section.sh_link.set(LittleEndian, 0);
        }
    }
    Ok(())
}

fn belongs_to_outer_build(name: &str) -> bool {
    [
        "CARGO_CFG_",
        "CARGO_FEATURE_",
        "CARGO_PROFILE_",
        "CARGO_UNSTABLE_",
        "CLIPPY_",
        "RUSTC_BOOTSTRAP",
    ]
    .iter()
    .any(|prefix| name.starts_with(prefix))
}

fn flags(runtime: &Runtime, triple: &str, workspace: &Path) -> String {
    let mut flags: Vec<_> = runtime.flags.iter().map(|&flag| flag.to_owned()).collect();
    // Rust's Windows targets refuse this; their tables are left out when a game is linked.
    if !triple.contains("windows") {
        flags.push("-Cforce-unwind-tables=no".to_owned());
    }
    let home = env::home_dir().map(|home| home.join(".cargo"));
    for folder in [home, variable("CARGO_HOME").ok(), Some(workspace.into())].iter().flatten() {
        flags.push(format!("--remap-path-prefix={}=.", folder.display()));
    }
    flags.join("\x1f")
}
