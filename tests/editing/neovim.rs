//! A real editor, set up as the manual says.

use crate::support::{BOGLC, Folder, has_tool, run};
use std::path::Path;

#[test]
#[cfg_attr(windows, ignore = "is set up for Unix")]
fn neovim_mends_renames_and_formats_a_program() {
    if !has_tool("nvim") {
        return;
    }
    let folder = Folder::with_game("game G\nf:Int->Bool\nf(n)={- 🎲 -}n != 2\n");
    folder.write("init.lua", crate::manual_block("lua"));
    folder.write("session.lua", include_str!("neovim.lua"));
    let tools = Path::new(BOGLC).parent().unwrap().display();
    let mut editor = folder.command("nvim");
    editor.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "game.bgl"]);
    editor.args(["-c", "luafile session.lua", "-c", "cquit"]);
    editor.env("PATH", format!("{tools}:{}", std::env::var("PATH").unwrap()));
    run(editor, "").succeeded();
    let saved = String::from_utf8(folder.read("game.bgl")).unwrap();
    assert_eq!(saved, "game G\n\nf : Int -> Bool\nf(size) = {- 🎲 -} size /= 2\n");
}
