//! Which images are rebuilt, on a checkout whose "Lisp" is a few instructions.

use std::fs;
use std::path::Path;

use dec20_image_builder::Builder;

/// Saves itself under the name that `name.txt` holds, and fails if there is no such file.
const CORE: &str = "
	SEARCH MONSYM,MACSYM
NAME.LENGTH==8
START:	MOVX 1,GJ%OLD!GJ%SHT
	HRROI 2,[ASCIZ /name.txt/]
	GTJFN%
	 JRST FAIL
	MOVX 2,FLD(7,OF%BSZ)!OF%RD
	OPENF%
	 JRST FAIL
	HRROI 2,NAME
	MOVNI 3,NAME.LENGTH
	SIN%
	MOVX 1,GJ%FOU!GJ%SHT
	HRROI 2,NAME
	GTJFN%
	 JRST FAIL
	HRLI 1,.FHSLF
	MOVE 2,[<-1,,0>!SS%RD!SS%WR!SS%EXE]
	SSAVE%
	HALTF%
FAIL:	TMSG <No name.>
	MOVEI 1,1
	XSTAT%
	HALTF%
NAME:	BLOCK 2
	END START";

fn write(top: &Path, name: &str, text: &str) {
    let path = top.join(name);
    fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
}

#[test]
fn only_what_has_changed_is_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let top = folder.path();
    let builder = Builder { source: top.into(), output: top.join("out"), verbose: false };
    let build = || builder.build(&builder.images()).map(|rebuilt| rebuilt.join(" "));
    assert_eq!(build().unwrap(), "");

    write(top, "lisp-kernel/core/core.mac", CORE);
    write(top, "lisp-kernel/boot.lisp", "");
    write(top, "lisp-kernel/name.txt", "lisp.exe");
    for name in ["left", "rite"] {
        write(top, &format!("images/{name}/build.lisp"), "");
        write(top, &format!("images/{name}/name.txt"), &format!("{name}.exe"));
    }
    assert_eq!(build().unwrap(), "lisp left rite");
    assert_eq!(build().unwrap(), "");

    write(top, "images/left/README.md", "Not source.");
    write(top, "images/rite/part/new.lisp", "");
    assert_eq!(build().unwrap(), "rite");
    write(top, "lisp-kernel/boot.lisp", "; Only a comment, so the Lisp comes out the same.");
    assert_eq!(build().unwrap(), "lisp");
    write(top, "lisp-kernel/core/core.mac", &CORE.replace("BLOCK 2", "BLOCK 3"));
    assert_eq!(build().unwrap(), "lisp left rite");

    fs::remove_file(top.join("images/left/name.txt")).unwrap();
    let message = "No name.\nthe image left was not built: it ended with the status 1";
    assert_eq!(build().unwrap_err().to_string(), message);
}
