//! `tests/frozen` has a crate for each release, with what its users have stored. Cargo builds and tests those. This
//! makes sure that they pass because Trilith still takes them, and not because they were changed to suit.

use std::path::Path;

use trilith_tests::folder;

/// FNV-1a, over the files in the order of their names.
fn fingerprint(hash: u64, path: &Path) -> u64 {
    if path.is_dir() {
        return folder::list(path)
            .iter()
            .fold(hash, |hash, inner| fingerprint(hash, inner));
    }
    std::fs::read(path)
        .unwrap()
        .into_iter()
        .fold(hash, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        })
}

#[test]
fn what_was_released_is_never_edited() {
    for (release, expected) in [
        ("0.1", 3_187_739_409_650_749_902),
        ("0.2", 14_014_408_269_766_845_285),
    ] {
        let path = folder::root().join("tests/frozen").join(release);
        assert_eq!(
            fingerprint(0xcbf2_9ce4_8422_2325, &path),
            expected,
            "{release}"
        );
    }
}
