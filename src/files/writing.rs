//! How any file is written.
//!
//! A plain file is replaced all at once, so that a crash leaves either the old text or the new. Wherever replacing it
//! would change anything but its text, it is written in place, after a backup. Nothing else is ever replaced.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, DirBuilder, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::os::fd::RawFd;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use filedescriptor::FileDescriptor;
use nix::fcntl::{AT_FDCWD, AtFlags, FcntlArg, OFlag, fcntl};
use nix::unistd::{AccessFlags, faccessat, geteuid};
use xattr::FileExt as _;

use super::paths::link_chain;
use super::{Folders, anchored, identity, reason};

/// The bit of a file's mode that lets its owner write.
const OWNER_WRITES: u32 = 0o200;

/// How to write a file.
#[derive(Clone, Debug)]
pub struct Writer {
    /// Where the old text is kept while a file is written in place.
    backups: Option<PathBuf>,
    /// What to do if the file's folder does not exist.
    pub missing_folders: MissingFolders,
    /// What to do if the file is the user's own, and marked read-only.
    pub read_only: ReadOnly,
}

/// What to do about folders that do not exist.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MissingFolders {
    /// Fail.
    Refuse,
    Make,
}

/// What to do about a file of the user's own that is marked read-only.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReadOnly {
    /// Fail, as any other program would.
    Refuse,
    /// Write it, and leave it marked.
    Overwrite,
}

/// What a path leads to.
enum Target {
    /// A file that this process has open, named as `/dev/stdout` or `/dev/fd/3` is.
    Descriptor(RawFd),
    /// A device or a pipe.
    Stream(PathBuf),
    /// A regular file.
    Plain(PathBuf),
    /// Nothing yet.
    New(PathBuf),
}

/// All that a file has besides its text, and that a file put in its place might lack.
#[derive(PartialEq)]
struct Properties {
    owner: u32,
    group: u32,
    mode: u32,
    /// Access lists are among these.
    attributes: BTreeMap<OsString, Option<Vec<u8>>>,
}

/// Gives a file new contents.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    Writer::new(&Folders::of_user()).write(path, bytes)
}

/// Writes a file that is only there to be read, with any folders that it needs.
pub fn write_read_only(path: &Path, bytes: &[u8]) -> io::Result<()> {
    make_private_folder(path.parent().unwrap_or(path))?;
    let mut writer = Writer::new(&Folders::of_user());
    writer.read_only = ReadOnly::Overwrite;
    writer.write(path, bytes)?;
    std::fs::set_permissions(anchored(path), std::os::unix::fs::PermissionsExt::from_mode(0o444))
}

/// Fails now, with nothing changed, if [`write()`] would be refused.
pub fn check_writable(path: &Path) -> io::Result<()> {
    match Target::of(path)? {
        Target::Descriptor(number) => open_descriptor(number).map(drop),
        Target::Stream(path) | Target::Plain(path) => check_access(&path),
        Target::New(path) => {
            check_folder_exists(&path)?;
            AtomicWriteFile::open(path.with_file_name("aleph-tui"))?.discard()
        }
    }
}

/// Whether a file's mode says that it should not be written, though this user could make it so.
pub fn is_marked_read_only(path: &Path) -> bool {
    let Ok(metadata) = anchored(path).metadata() else { return false };
    if geteuid().is_root() {
        return metadata.permissions().readonly();
    }
    metadata.uid() == geteuid().as_raw() && metadata.mode() & OWNER_WRITES == 0
}

/// Makes a folder, and those above it, such that only the user can read them.
pub fn make_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).recursive(true).create(path)
}

impl Writer {
    /// A writer that keeps its backups in the state folder, and refuses whatever is in doubt.
    pub fn new(folders: &Folders) -> Writer {
        Writer {
            backups: folders.state.as_ref().map(|state| state.join("backups")),
            missing_folders: MissingFolders::Refuse,
            read_only: ReadOnly::Refuse,
        }
    }

    /// Gives a file new contents, so that a failure at any point loses nothing.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        match Target::of(path)? {
            Target::Descriptor(number) => open_descriptor(number)?.write_all(bytes),
            Target::Stream(path) => OpenOptions::new().write(true).open(path)?.write_all(bytes),
            Target::Plain(path) => self.rewrite(&path, bytes),
            Target::New(path) => self.create(&path, bytes),
        }
    }

    fn create(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if self.missing_folders == MissingFolders::Make {
            fs::create_dir_all(path.parent().unwrap_or(path))?;
        }
        check_folder_exists(path)?;
        match AtomicWriteFile::open(path) {
            Ok(mut file) => {
                file.write_all(bytes)?;
                file.commit()
            }
            // The longest names leave no room for that of a temporary file.
            Err(error) if error.kind() == io::ErrorKind::InvalidFilename => fs::write(path, bytes),
            Err(error) => Err(error),
        }
    }

    fn rewrite(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if !(self.read_only == ReadOnly::Overwrite && is_marked_read_only(path)) {
            check_access(path)?;
        }
        let Some(mut replacement) = faithful_replacement(path) else { return self.write_in_place(path, bytes) };
        replacement.write_all(bytes)?;
        match replacement.commit() {
            // A file that is mounted on its own cannot be replaced.
            Err(error) if error.kind() == io::ErrorKind::ResourceBusy => self.write_in_place(path, bytes),
            committed => committed,
        }
    }

    fn write_in_place(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let old = fs::read(path)?;
        let file = open_despite_mark(path)?;
        let backup = self.back_up(path, &old)?;
        let written = overwrite(&file, bytes);
        if let Err(error) = &written
            && overwrite(&file, &old).is_err()
        {
            return Err(io::Error::other(format!("{}; the old text is in {}", reason(error), backup.display())));
        }
        // A backup that stays behind does no harm.
        let _ = fs::remove_file(backup);
        written
    }

    /// Copies a file's bytes to the state folder, or failing that to the system's temporary one.
    fn back_up(&self, path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
        let name: String = path.file_name().unwrap_or_default().to_string_lossy().chars().take(40).collect();
        let in_state = self.backups.as_ref().and_then(|folder| {
            make_private_folder(folder).ok()?;
            create_numbered(folder, &name, bytes).ok()
        });
        match in_state {
            Some(backup) => Ok(backup),
            None => create_numbered(&std::env::temp_dir(), &name, bytes)
                .map_err(|error| io::Error::other(format!("no backup of it could be made: {}", reason(&error)))),
        }
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Target> {
        if let Some(number) = link_chain(path).find_map(|step| descriptor_named(&step)) {
            return Ok(Target::Descriptor(number));
        }
        let is_folder = || io::Error::new(io::ErrorKind::IsADirectory, "it is a folder");
        match anchored(path).metadata() {
            Ok(metadata) if metadata.is_file() => Ok(Target::Plain(identity(path))),
            Ok(metadata) if metadata.is_dir() => Err(is_folder()),
            Ok(_) => Ok(Target::Stream(anchored(path).into())),
            Err(_) if path.as_os_str().as_encoded_bytes().ends_with(b"/") => Err(is_folder()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Target::New(identity(path))),
            Err(error) => Err(error),
        }
    }
}

impl Properties {
    fn of(file: &File) -> io::Result<Properties> {
        let metadata = file.metadata()?;
        // A file system that cannot list attributes has none to lose.
        let names = file.list_xattr().into_iter().flatten();
        let attributes = names.map(|name| Ok((name.clone(), file.get_xattr(name)?))).collect::<io::Result<_>>()?;
        Ok(Properties { owner: metadata.uid(), group: metadata.gid(), mode: metadata.mode(), attributes })
    }
}

/// The number of the descriptor that a path names, if it names one of this process's.
fn descriptor_named(path: &Path) -> Option<RawFd> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = path.parent()?.canonicalize().ok()?;
    let is_ours = |name: &str| Path::new(name).canonicalize().is_ok_and(|ours| ours == folder);
    (is_ours("/dev/fd") || is_ours("/proc/self/fd")).then_some(number)
}

/// Shares a descriptor's place in its file. Opening its name again would start from the beginning.
fn open_descriptor(number: RawFd) -> io::Result<FileDescriptor> {
    let not_open = || io::Error::other("it is not open for writing");
    let descriptor = FileDescriptor::dup(&number).map_err(|_| not_open())?;
    let flags = OFlag::from_bits_truncate(fcntl(&descriptor, FcntlArg::F_GETFL)?);
    if flags.intersects(OFlag::O_WRONLY | OFlag::O_RDWR) { Ok(descriptor) } else { Err(not_open()) }
}

/// Asks the system, which unlike the mode knows of groups, access lists and read-only mounts.
fn check_access(path: &Path) -> io::Result<()> {
    Ok(faccessat(AT_FDCWD, path, AccessFlags::W_OK, AtFlags::AT_EACCESS)?)
}

fn check_folder_exists(path: &Path) -> io::Result<()> {
    if path.parent().is_some_and(Path::is_dir) {
        return Ok(());
    }
    Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"))
}

/// An empty file that can take another's place with no change but to its text, if one can be made.
fn faithful_replacement(path: &Path) -> Option<AtomicWriteFile> {
    let old = File::open(path).ok()?;
    if old.metadata().ok()?.nlink() > 1 {
        return None;
    }
    let new = AtomicWriteFile::open(path).ok()?;
    (Properties::of(&old).ok()? == Properties::of(&new).ok()?).then_some(new)
}

/// Opens a file for writing, lifting a read-only mark for just that long.
fn open_despite_mark(path: &Path) -> io::Result<File> {
    let open = || OpenOptions::new().write(true).open(path);
    if geteuid().is_root() || !is_marked_read_only(path) {
        return open();
    }
    let marked = path.metadata()?.permissions();
    fs::set_permissions(path, Permissions::from_mode(marked.mode() | OWNER_WRITES))?;
    let file = open();
    fs::set_permissions(path, marked)?;
    file
}

/// The file is cut to length last, so that its room on a full disk is not given up.
fn overwrite(file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all_at(bytes, 0)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Writes a private file called `NAME.N.backup`, for the first N that is free.
fn create_numbered(folder: &Path, name: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let path = folder.join(format!("{name}.{number}.backup"));
        match OpenOptions::new().write(true).create_new(true).mode(0o600).open(&path) {
            Ok(file) => {
                if let Err(error) = overwrite(&file, bytes) {
                    let _ = fs::remove_file(&path);
                    return Err(error);
                }
                return Ok(path);
            }
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            Err(error) => return Err(error),
        }
    }
}
