use crate::*;

const PIECES: &str = "type Side = {White, Black}  type Kind = {Pawn, Rook, King}
    type Board = Array (8, 8) of (Side, Kind) & {Empty}  blank : Board  blank!(x, y) = Empty
    main : (Int, Side, Kind) -> Bool  main(n, s, k) = let b = place((s, k), blank, (n, 1)) in ";

fn cells(definitions: &[&str]) -> String {
    let printed = module(definitions, Options { optimise: true, boards: Boards::Last }).to_string();
    printed.lines().find_map(|line| line.strip_prefix("cells ")).unwrap().to_owned()
}

#[test]
fn a_cell_of_several_parts_is_one_number() {
    assert_eq!(cells(&[PIECES, "b!(2, n) == Empty"]), "u8");
    optimised(&[PIECES, "b!(2, n) == (White, King)"]).has(1, "= cell").has(0, "shift_right");
}

#[test]
fn a_number_shares_its_cell_with_symbols_only_if_it_leaves_room() {
    let with = |number: &str| {
        let board =
            "type Board = Array (9, 9) of Int & {Wall, Open}  blank : Board  blank!(x, y) = Open ";
        cells(&[board, "main : Int -> Board  main(n) = place(", number, ", blank, (1, 1))"])
    };
    assert_eq!([with("n % 60"), with("n % 1000 - 500"), with("n")], ["u8", "i16", "u8, i64"]);
}
