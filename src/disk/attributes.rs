//! What a file has besides its content.

use std::fs::File;

/// Gives `new` all it can of `old`, and says whether it could take the place of `old` with nothing lost.
#[cfg(unix)]
pub fn inherit(new: &File, old: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let Ok(wanted) = old.metadata() else {
        return false;
    };
    // Memory sticks and network shares may refuse these and yet give every file the same, so the result decides.
    let _ = fchown(new, Some(wanted.uid()), Some(wanted.gid()))
        .or_else(|_| fchown(new, None, Some(wanted.gid())));
    let has_attributes = copy_extended(new, old).is_ok();
    let _ = new.set_permissions(wanted.permissions());
    let access = |file: &std::fs::Metadata| (file.uid(), file.gid(), file.mode());
    let has_access = new
        .metadata()
        .is_ok_and(|it| access(&it) == access(&wanted));
    has_access && has_attributes && wanted.nlink() <= 1
}

#[cfg(not(unix))]
pub fn inherit(new: &File, old: &File) -> bool {
    let _ = old
        .metadata()
        .and_then(|old| new.set_permissions(old.permissions()));
    true
}

/// Tags and, on Linux, the access control list.
#[cfg(unix)]
fn copy_extended(new: &File, old: &File) -> std::io::Result<()> {
    use xattr::FileExt;
    // A disk that cannot list attributes has none. The new file may have been given some by its folder.
    let names = |file: &File| file.list_xattr().into_iter().flatten();
    for name in names(old).chain(names(new)) {
        match (old.get_xattr(&name)?, new.get_xattr(&name)?) {
            (wanted, present) if wanted == present => {}
            (Some(value), _) => new.set_xattr(&name, &value)?,
            (None, _) => new.remove_xattr(&name)?,
        }
    }
    Ok(())
}
