//! A file that gets its name only when it is whole.
//!
//! Until then it has no name at all, so the system removes it however the process ends, and no
//! signal handler is needed.

use std::fs::{File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf, is_separator};

use tempfile::{Builder, TempPath};

pub(super) struct Staged {
    target: PathBuf,
    /// The file to be replaced.
    earlier: Option<Metadata>,
}

impl Staged {
    pub(super) fn create(target: PathBuf, earlier: Option<Metadata>) -> io::Result<(File, Self)> {
        if target.file_name().is_none() || target.to_string_lossy().ends_with(is_separator) {
            return Err(io::Error::other("this is not the name of a file"));
        }
        if earlier.is_some() {
            // Renaming would replace even a file that is protected from writing.
            File::options().write(true).open(&target)?;
        }
        let staged = Self { target, earlier };
        let directory = staged.directory();
        let file = tempfile::tempfile_in(directory).map_err(|error| {
            let directory = directory.display();
            io::Error::other(match error.kind() {
                io::ErrorKind::NotFound => format!("the directory {directory} does not exist"),
                kind => format!("no file can be made in the directory {directory}: {kind}"),
            })
        })?;
        Ok((file, staged))
    }

    pub(super) fn publish(self, mut file: File) -> io::Result<()> {
        if let Some(earlier) = &self.earlier {
            inherit(&file, earlier);
            // The earlier file must not give way to data that the disk may yet refuse.
            file.sync_data()?;
        }
        let named = self.link(&file).or_else(|_| self.copy(&mut file))?;
        named.persist(&self.target).or_else(|failure| {
            let kept = failure.path.keep()?;
            Err(io::Error::other(format!(
                "{}; the results are in {}",
                failure.error,
                kept.display()
            )))
        })
    }

    fn directory(&self) -> &Path {
        let parent = self
            .target
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty());
        parent.unwrap_or(Path::new("."))
    }

    /// Runs `make` on a free name beside the target.
    fn beside<T>(&self, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
        Ok(Builder::new()
            .prefix(".seqcmp-")
            .make_in(self.directory(), make)?
            .into_parts())
    }

    #[cfg(target_os = "linux")]
    fn link(&self, file: &File) -> io::Result<TempPath> {
        use rustix::fs::{AtFlags, CWD, linkat};
        use std::os::fd::AsRawFd;
        let open = format!("/proc/self/fd/{}", file.as_raw_fd());
        let ((), path) =
            self.beside(|path| Ok(linkat(CWD, &open, CWD, path, AtFlags::SYMLINK_FOLLOW)?))?;
        Ok(path)
    }

    #[cfg(not(target_os = "linux"))]
    fn link(&self, _file: &File) -> io::Result<TempPath> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// For systems, NFS among them, that cannot give a name to a file that has none.
    fn copy(&self, file: &mut File) -> io::Result<TempPath> {
        let (mut copy, path) = self.beside(|path| File::create_new(path))?;
        if let Some(earlier) = &self.earlier {
            inherit(&copy, earlier);
        }
        file.rewind()?;
        io::copy(file, &mut copy)?;
        copy.sync_data()?;
        Ok(path)
    }
}

/// Takes over the group, owner and permissions, as far as the user and the file system allow.
fn inherit(file: &File, earlier: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        fchown(file, None, Some(earlier.gid())).ok();
        fchown(file, Some(earlier.uid()), None).ok();
    }
    file.set_permissions(earlier.permissions()).ok();
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    #[test]
    fn copying_serves_where_linking_fails() {
        let directory = tempfile::tempdir().unwrap();
        let (mut file, staged) = Staged::create(directory.path().join("out"), None).unwrap();
        file.write_all(b"results").unwrap();
        assert_eq!(
            fs::read(staged.copy(&mut file).unwrap()).unwrap(),
            b"results"
        );
    }

    #[test]
    fn results_are_kept_if_their_name_cannot_be_taken() {
        let directory = tempfile::tempdir().unwrap();
        let target = directory.path().join("out");
        let (mut file, staged) = Staged::create(target.clone(), None).unwrap();
        file.write_all(b"results").unwrap();
        fs::create_dir(target).unwrap();
        let message = staged.publish(file).unwrap_err().to_string();
        let (_, kept) = message.split_once("the results are in ").unwrap();
        assert_eq!(fs::read(kept).unwrap(), b"results");
    }
}
