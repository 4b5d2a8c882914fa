//! Ports to other jobs and to host commands.

use super::*;

#[test]
fn a_job_says_when_it_waits_for_input() {
    Site::new().built_in("exec.exe", "parrot").pass(&program("pty"), "");
}

#[test]
fn host_commands_need_the_option() {
    let steps = "REFUSES HOSTX1,HPORT%,.PTOPN,0,0";
    Site::new().pass(&script(steps), "");
}

#[test]
fn a_host_command_takes_arguments_input_and_signals() {
    let mut site = Site::new();
    site.options.allow_host_commands = true;
    site.pass(&program("host"), "");
    assert_eq!(site.names(""), ["$(a b);"], "the name went through no shell");
}
