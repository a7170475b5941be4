//! Programs that are large in one way each. They read their numbers, so nothing folds away.

fn each(count: usize, separator: &str, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(separator)
}

/// `body` may use `n`, which is the first input.
fn with_main(definitions: &str, body: &str) -> String {
    format!("game G\n{definitions}\nmain : Int\nmain = let n = input in\n{body}\n")
}

fn nested(depth: usize, open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

pub fn brackets(depth: usize) -> String {
    with_main("", &nested(depth, "(", "n", ")"))
}

pub fn calls(depth: usize) -> String {
    with_main("next : Int -> Int\nnext(n) = n + 1", &nested(depth, "next(", "n", ")"))
}

pub fn sum(terms: usize) -> String {
    with_main("", &each(terms, "\n+ ", |_| "n".into()))
}

pub fn lets(count: usize) -> String {
    with_main("", &nested(count, "let n = n + 1 in\n", "n", ""))
}

pub fn else_ifs(count: usize) -> String {
    with_main("", &(each(count, "", |i| format!("if n == {i} then {}\nelse ", 2 * i)) + "-1"))
}

/// Each loop runs once, and adds one.
pub fn loops(depth: usize) -> String {
    with_main("", &nested(depth, "let n = n in while n < 10 do\n", "n + 1", ""))
}

/// Each loop's state starts as a symbol and widens, after the loops inside it have been checked.
pub fn widening_loops(depth: usize) -> String {
    let loops = nested(depth, "let m = None in while m == None do\n", "n", "");
    let types = "type Nothing = {None}\ntype Maybe = Int & Nothing";
    with_main(types, &format!("let m = ({loops}) in if m == None then 0 else m"))
}

/// Each calls the next, and the last calls the first.
pub fn functions(count: usize) -> String {
    let function = |i| {
        let next = (i + 1) % count;
        format!("f{i} : Int -> Int\nf{i}(n) = if n == 0 then 0 else 1 + f{next}(n - 1)")
    };
    with_main(&each(count, "\n", function), "f0(n)")
}

pub fn symbols(count: usize) -> String {
    let (all, last) = (each(count, ", ", |i| format!("S{i}")), count - 1);
    let types = format!("type Board = Array (2, 2) of {{{all}}}\nb : Board\nb!(x, y) = S0");
    with_main(&types, &format!("count(S{last}, place(S{last}, b, (n, n)))"))
}

/// Draws the diagonal as far as `n`, and measures it.
pub fn board(side: usize, content: &str, [blank, mark]: [&str; 2]) -> String {
    let definitions = format!(
        "type Board = Array ({side}, {side}) of {content}\nblank : Board\nblank!(x, y) = {blank}
draw : (Board, Int) -> Board
draw(b, n) = if n == 0 then b else draw(place({mark}, b, (n, n)), n - 1)"
    );
    with_main(
        &definitions,
        &format!("let b = draw(blank, n) in longestRow({mark}, b) + count({mark}, b)"),
    )
}

/// A pair of pairs of pairs..., built, passed on, compared and taken apart.
pub fn doubled_type(doublings: usize) -> String {
    let level = |i| {
        let j = i + 1;
        format!("type T{j} = (T{i}, T{i})\nf{j} : Int -> T{j}\nf{j}(n) = (f{i}(n), f{i}(n + 1))")
    };
    let levels = each(doublings, "\n", level);
    let (whole, last) = (format!("f{doublings}"), " # 2".repeat(doublings));
    let body = format!("if {whole}(n) == {whole}(n * n) then 0 else {whole}(n){last}");
    with_main(&format!("type T0 = Int\nf0 : Int -> T0\nf0(n) = n\n{levels}"), &body)
}

/// The same doubling with no type written down.
pub fn doubled_value(doublings: usize) -> String {
    with_main("", &nested(doublings, "let n = (n, n) in\n", "n", " # 1"))
}

/// A tail call that moves each parameter along by one.
pub fn parameters(count: usize) -> String {
    let (types, names) =
        (each(count, ", ", |_| "Int".into()), each(count, ", ", |i| format!("a{i}")));
    let moved = each(count, ", ", |i| format!("a{}", (i + 1) % count));
    let function = format!(
        "f : (Int, {types}) -> Int\nf(n, {names}) = if n == 0 then a0 else f(n - 1, {moved})"
    );
    with_main(&function, &format!("f(n, {})", each(count, ", ", |i| format!("{}", 2 * i))))
}

pub fn padded_to(bytes: usize) -> String {
    let source = with_main("", "n") + "--";
    source.clone() + &"-".repeat(bytes - source.len())
}
