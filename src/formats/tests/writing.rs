use std::fs;
use std::path::PathBuf;

use super::*;
use crate::matrix::SparseMatrix;
use crate::random::Random;
use crate::testing::{any_small_matrix, random_matrix};

pub(super) struct Folder(pub PathBuf);

impl Folder {
    pub fn new(name: &str) -> Self {
        let path = std::env::temp_dir().join(format!("edim-{name}-{}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn files(&self) -> usize {
        self.0.read_dir().unwrap().count()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

#[test]
fn what_is_written_reads_back() {
    let (ctx, mut random, folder) = (Context::default(), Random::new(1), Folder::new("round"));
    let names = ["a.sms", "a.mtx", "a.MM", "a.sms.gz", "a.mtx.GZ"];
    for round in 0..100 {
        let a = match round % 7 {
            0 => random_matrix(&mut random, 3, 4, 200),
            _ => any_small_matrix(&mut random),
        };
        let stored = match round % 2 {
            0 => SparseMatrix::from_dense(&ctx, &a).unwrap().into(),
            _ => a.clone().into(),
        };
        let path = folder.0.join(names[round % names.len()]);
        write_matrix(&ctx, &path, &stored).unwrap();
        assert_eq!(dense(read_matrix(&ctx, &path)), a);
    }
    assert_eq!(folder.files(), names.len());
}

#[test]
fn every_writable_format_keeps_the_matrix() {
    let (ctx, mut random) = (Context::default(), Random::new(2));
    for round in 0..60 {
        let a = match round % 7 {
            0 => random_matrix(&mut random, 3, 4, 200),
            _ => any_small_matrix(&mut random),
        };
        let stored = match round % 2 {
            0 => SparseMatrix::from_dense(&ctx, &a).unwrap().into(),
            _ => a.clone().into(),
        };
        for &format in Format::ALL {
            let mut bytes = Vec::new();
            let fits = match format {
                Format::Npy => a.bits() < 64,
                Format::Rows | Format::Csv => a.rows().min(a.cols()) > 0,
                _ => format.is_writable(),
            };
            let outcome = format.write(&ctx, "f", &mut bytes, &stored);
            assert_eq!(outcome.is_ok(), fits, "{format} {a:?}");
            // A list of no rows does not show their length.
            if fits && (a.rows() > 0 || !matches!(format, Format::Gap | Format::Brackets)) {
                let back = read_with(&format!("--format {format}"), &bytes);
                assert_eq!(dense(back.map(|found| found.0)), a, "{format}");
            }
        }
    }
}

#[test]
fn the_ending_chooses_the_format() {
    let (ctx, folder) = (Context::default(), Folder::new("endings"));
    let written = |name, sample| {
        write_matrix(&ctx, &folder.0.join(name), &read(sample).unwrap())?;
        Ok(fs::read(folder.0.join(name)).unwrap())
    };
    let sms = b"2 3 M\n1 1 1\n1 3 -3\n2 2 50\n2 3 6\n0 0 0\n";
    let coordinate = b"%%MatrixMarket matrix coordinate integer general\n2 3 4\n1 1 1\n";
    assert_eq!(written("a.sms", SAMPLES[0]).unwrap(), sms);
    assert_eq!(written("a.mtx", SAMPLES[0]).unwrap(), SAMPLES[4].as_bytes());
    assert!(
        written("a.mtx", SAMPLES[2])
            .unwrap()
            .starts_with(coordinate)
    );
    assert!(
        written("a.sms.gz", SAMPLES[0])
            .unwrap()
            .starts_with(b"\x1f\x8b")
    );
    assert_eq!(written("a.txt", SAMPLES[2]).unwrap(), SAMPLES[0].as_bytes());
    assert_eq!(written("a.csv", SAMPLES[2]).unwrap(), b"1,0,-3\n0,50,6\n");
    let gap = b"return [\n [1, 0, -3],\n [0, 50, 6]\n];\n";
    assert_eq!(written("a.g", SAMPLES[2]).unwrap(), gap);
    for name in ["a.doc", "a.gz", "sms"] {
        let refused = written(name, SAMPLES[0]);
        assert!(matches!(refused, Err(Error::Argument { name: "file", .. })));
    }
    let missing = written("none/a.sms", SAMPLES[0]).unwrap_err().to_string();
    assert!(missing.ends_with("none/a.sms: No such file or directory"));
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let (ctx, folder) = (
        Context::default().with_cancel(|| true),
        Folder::new("failed"),
    );
    for name in ["a.sms", "a.mtx.gz"] {
        let path = folder.0.join(name);
        fs::write(&path, "good").unwrap();
        let outcome = write_matrix(&ctx, &path, &read(SAMPLES[0]).unwrap());
        assert_eq!(outcome, Err(Error::Cancelled));
        assert_eq!(fs::read(path).unwrap(), b"good");
    }
    assert_eq!(folder.files(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new("links");
    let (link, target) = (folder.0.join("link.mtx"), folder.0.join("target"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("target", &link).unwrap();
    write_matrix(&Context::default(), &link, &read(SAMPLES[0]).unwrap()).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), SAMPLES[4]);
    assert_eq!(
        target.metadata().unwrap().permissions().mode() & 0o777,
        0o640
    );
}
