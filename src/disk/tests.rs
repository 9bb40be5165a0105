use super::*;

fn song() -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("air.abc");
    save(&path, b"old").unwrap();
    (folder, path)
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_litter() {
    let (folder, path) = song();
    let cause = replace(&path, |file| {
        file.write_all(b"ne")?;
        Err(ErrorKind::StorageFull.into())
    })
    .unwrap_err();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    let message = SaveError { path, cause }.to_string();
    assert_eq!(message, "Could not save “air.abc”: the disk is full.");
}

#[test]
fn a_read_only_file_is_refused() {
    let (_folder, path) = song();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(
        save(&path, b"new")
            .unwrap_err()
            .to_string()
            .contains("read-only")
    );
    assert_eq!(fs::read(&path).unwrap(), b"old");
}

#[test]
fn a_vanished_folder_is_named_as_the_cause() {
    let (folder, path) = song();
    drop(folder);
    assert!(
        save(&path, b"new")
            .unwrap_err()
            .to_string()
            .contains("folder does not exist")
    );
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = song();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let link = folder.path().join("link.abc");
    symlink("air.abc", &link).unwrap();
    save(&link, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_eq!(
        fs::metadata(&path).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[cfg(unix)]
#[test]
fn every_hard_link_gets_the_new_text_whether_longer_or_shorter() {
    let (folder, path) = song();
    let link = folder.path().join("link.abc");
    fs::hard_link(&path, &link).unwrap();
    for text in ["a longer text", "less", ""] {
        save(&path, text.as_bytes()).unwrap();
        assert_eq!(fs::read_to_string(&link).unwrap(), text);
    }
    replace(&path, |file| {
        file.write_all(b"half")
            .and(Err(ErrorKind::StorageFull.into()))
    })
    .unwrap_err();
    assert_eq!(fs::read(&link).unwrap(), b"");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn tags_and_access_lists_are_kept_and_none_is_gained() {
    const ACCESS: &str = "system.posix_acl_access";
    // The owner and user 4242 may write, the group only read: a version, then kinds, rights and ids.
    let entries: [(u16, u16, u32); 5] = [
        (1, 6, !0),
        (2, 6, 4242),
        (4, 4, !0),
        (16, 6, !0),
        (32, 0, !0),
    ];
    let mut list = 2u32.to_le_bytes().to_vec();
    for (kind, rights, id) in entries {
        list.extend([kind, rights].map(u16::to_le_bytes).concat());
        list.extend(id.to_le_bytes());
    }
    let (folder, path) = song();
    xattr::set(&folder, "system.posix_acl_default", &list).expect("a disk with access lists");
    save(&path, b"new").unwrap();
    assert_eq!(xattr::get(&path, ACCESS).unwrap(), None);

    let (_folder, path) = song();
    let attributes = [("user.xdg.tags", b"reels".to_vec()), (ACCESS, list)];
    for (name, value) in &attributes {
        xattr::set(&path, name, value).expect("a disk with extended attributes");
    }
    save(&path, b"new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    for (name, value) in attributes {
        assert_eq!(xattr::get(&path, name).unwrap(), Some(value), "{name}");
    }
}
