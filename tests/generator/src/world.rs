//! A program's type definitions: its symbols, its board and its input.

use crate::dice::Dice;
use crate::range::Range;
use crate::theme::Theme;
use crate::types::{Base, Symbol, Type};

/// Sizes on both sides of each change of layout: one word with and without a padding column, a
/// few words, and blocks with row masks, line logs or both.
#[rustfmt::skip]
const BOARD_SIZES: [(i64, i64); 40] = [
    (1, 1), (3, 3), (4, 4), (7, 6), (7, 8), (8, 7), (8, 8), (9, 7), (7, 9), (64, 1), (1, 64),
    (63, 1), (65, 1), (1, 65), (32, 2), (31, 2), (2, 32), (13, 5), (9, 9), (11, 11), (15, 15),
    (16, 16), (19, 19), (63, 2), (64, 2), (65, 2), (2, 70), (70, 9), (20, 20), (128, 3), (27, 27),
    (32, 26), (33, 24), (64, 13), (14, 60), (8, 64), (16, 8), (43, 3), (33, 9), (33, 10),
];

/// Enumerations larger than this are never extended or given a base.
pub const FEW_SYMBOLS: usize = 20;

pub struct World {
    pub theme: Theme,
    pub width: i64,
    pub height: i64,
    pub content: Type,
    pub input: Type,
    pub symbols: Vec<String>,
    /// Every type name, with its type (without ranges).
    pub named: Vec<(String, Type)>,
    pub definitions: Vec<String>,
}

/// A type expression and its meaning.
type Written = (String, Type);

impl World {
    pub fn new(dice: &mut Dice) -> Self {
        let mut world = Self {
            theme: Theme::new(dice),
            width: 1,
            height: 1,
            content: Type::INT,
            input: Type::INT,
            symbols: Vec::new(),
            named: vec![("Int".into(), Type::INT), ("Bool".into(), Type::BOOL)],
            definitions: Vec::new(),
        };
        for _ in 0..dice.between(1, 3) {
            let enumeration = world.new_symbols(dice.pick(&[1, 1, 2, 2, 3, 4]));
            world.define(enumeration);
        }
        world.define_derived(dice);
        if dice.percent(97) {
            world.define_board(dice);
        }
        world.define_input(dice);
        world.named.push(("Board".into(), Type::BOARD));
        world.define_derived(dice);
        world
    }

    pub fn cells(&self) -> i64 {
        self.width * self.height
    }

    pub fn columns(&self) -> Range {
        Range::spanning(1, self.width)
    }

    pub fn rows(&self) -> Range {
        Range::spanning(1, self.height)
    }

    pub fn position(&self) -> Type {
        Type::tuple(vec![Type::int(self.columns()), Type::int(self.rows())])
    }

    /// A type that a signature can spell.
    pub fn any_type(&self, dice: &mut Dice) -> Type {
        match dice.weighted(&[22, 8, 5, 5, 16, 8, 3, 22, 8]) {
            0 => Type::INT,
            1 => Type::int(dice.range()),
            2 => Type::int(dice.pick(&[self.columns(), self.rows()])),
            3 => Type::BOOL,
            4 => Type::BOARD,
            5 => self.content.clone(),
            6 => self.position(),
            7 => dice.pick(&self.named[2..]).1,
            _ => Type::tuple((0..dice.between(2, 3)).map(|_| self.any_type(dice)).collect()),
        }
    }

    /// A subtype of `ty` that a signature can spell.
    pub fn narrower(&self, ty: &Type, dice: &mut Dice) -> Type {
        if let Some(Base::Tuple(elements)) = &ty.base
            && dice.percent(70)
        {
            return Type::tuple(elements.iter().map(|each| self.narrower(each, dice)).collect());
        }
        let whole = ty.without_ranges();
        let inside = self.named.iter().filter(|(_, named)| whole.includes(named));
        dice.any(inside).map_or_else(|| ty.clone(), |(_, named)| ty.meet(named))
    }

    pub fn spell(&self, ty: &Type, dice: &mut Dice) -> String {
        let ty = ty.without_ranges();
        let name = dice.any(self.named.iter().filter(|(_, named)| *named == ty));
        match (name, ty.elements()) {
            (Some((name, _)), _) => name.clone(),
            (None, Some(elements)) => {
                let spelt: Vec<_> = elements.iter().map(|each| self.spell(each, dice)).collect();
                format!("({})", spelt.join(", "))
            }
            (None, None) => unreachable!("{ty:?} has no name"),
        }
    }

    fn define(&mut self, (text, ty): Written) {
        let name = format!("T{}", self.named.len());
        self.definitions.push(format!("type {name} = {text}"));
        self.named.push((name, ty));
    }

    fn new_symbols(&mut self, count: usize) -> Written {
        let first = self.symbols.len();
        self.symbols.extend((first..first + count).map(|symbol| format!("S{symbol}")));
        let ty = Type::enumeration(first..first + count);
        (self.listing(&ty), ty)
    }

    fn listing(&self, ty: &Type) -> String {
        let name = |&symbol: &Symbol| self.symbols[symbol].as_str();
        format!("{{{}}}", ty.symbols.iter().map(name).collect::<Vec<_>>().join(", "))
    }

    fn existing(&self, dice: &mut Dice, wanted: impl Fn(&Type) -> bool) -> Written {
        let modest = |ty: &Type| ty.symbols.len() < FEW_SYMBOLS / 2 && ty.leaves() <= 4;
        let found = dice.any(self.named.iter().filter(|(_, ty)| modest(ty) && wanted(ty)));
        found.expect("Int, Bool and an enumeration are defined first").clone()
    }

    fn extend(&mut self, (text, base): Written, dice: &mut Dice) -> Written {
        let (more, extension) = match dice.percent(50) {
            true => self.new_symbols(dice.pick(&[1, 1, 2])),
            false => self.existing(dice, |ty| ty.base.is_none()),
        };
        (format!("{text} & {more}"), base.extended(&extension))
    }

    fn new_tuple(&self, dice: &mut Dice) -> Written {
        let element = |dice: &mut Dice| match self.existing(dice, |_| true) {
            (_, ty) if ty.base.is_none() && dice.percent(10) => (self.listing(&ty), ty),
            named => named,
        };
        let (texts, types): (Vec<_>, _) = (0..dice.between(2, 3)).map(|_| element(dice)).unzip();
        (format!("({})", texts.join(", ")), Type::tuple(types))
    }

    fn derived(&mut self, dice: &mut Dice) -> Written {
        let base = match dice.weighted(&[2, 2, 2, 3, 2]) {
            0 => return self.new_tuple(dice),
            1 => self.new_tuple(dice),
            2 => self.named[0].clone(),
            3 => self.existing(dice, |_| true),
            _ => self
                .named
                .last()
                .filter(|(_, ty)| *ty == Type::BOARD)
                .cloned()
                .unwrap_or_else(|| self.existing(dice, |ty| ty.base.is_none())),
        };
        self.extend(base, dice)
    }

    fn define_derived(&mut self, dice: &mut Dice) {
        for _ in 0..dice.between(1, 3) {
            let derived = self.derived(dice);
            self.define(derived);
        }
        if dice.percent(30) {
            self.define_wider_tuple(dice);
        }
    }

    /// A supertype of some tuple type, with more symbols in one element.
    fn define_wider_tuple(&mut self, dice: &mut Dice) {
        let tuples = self.named.iter().map(|(_, ty)| ty).filter(|ty| ty.leaves() > 1);
        let Some(mut wider) = dice.any(tuples).cloned() else { return };
        let Some(Base::Tuple(elements)) = &mut wider.base else { return };
        let at = dice.below(elements.len());
        let element = self.extend((self.spell(&elements[at], dice), elements[at].clone()), dice);
        elements[at] = element.1.clone();
        self.define(element);
        let spelt: Vec<_> = elements.iter().map(|each| self.spell(each, dice)).collect();
        let mut text = format!("({})", spelt.join(", "));
        if !wider.symbols.is_empty() {
            text += &format!(" & {}", self.listing(&wider));
        }
        self.define((text, wider));
    }

    fn define_board(&mut self, dice: &mut Dice) {
        (self.width, self.height) = match (self.theme, dice.weighted(&[6, 3, 1])) {
            (Theme::Planes, _) => (dice.between(3, 8), dice.between(3, 8)),
            (Theme::Sweeps, _) => (dice.between(15, 52), dice.between(3, 6)),
            (Theme::Vast, _) => (dice.between(50, 80), dice.between(50, 80)),
            (Theme::Mixed, 0) => dice.pick(&BOARD_SIZES),
            (Theme::Mixed, 1) => (dice.between(1, 9), dice.between(1, 9)),
            (Theme::Mixed, _) => (dice.between(1, 24), dice.between(1, 24)),
        };
        let kinds_of_cell = match self.theme {
            Theme::Mixed | Theme::Vast => [30, 20, 1, 8, 20, 20, 15],
            Theme::Planes => [8, 4, 0, 1, 0, 0, 0],
            Theme::Sweeps => [6, 2, 1, 3, 10, 0, 2],
        };
        let (text, content) = match dice.weighted(&kinds_of_cell) {
            0 => self.new_symbols(dice.pick(&[1, 2, 2, 3, 3, 3, 4, 5, 8, 9, 16, 17])),
            1 => {
                let players = self.existing(dice, |ty| ty.base.is_none());
                self.extend(players, dice)
            }
            2 => self.new_symbols(dice.pick(&[32, 33, 128, 256, 257])),
            3 => self.named[1].clone(),
            4 => self.named[0].clone(),
            5 => self.compound_cell(dice),
            _ => self.derived(dice),
        };
        let (width, height) = (self.width, self.height);
        self.definitions.push(format!("type Board = Array ({width}, {height}) of {text}"));
        self.content = content.with_ranges(&mut || match dice.percent(80) {
            true => dice.range(),
            false => Range::ANY,
        });
        self.named.push(("Content".into(), content));
        if let Some(&symbol) = self.content.symbols.last()
            && dice.percent(70)
        {
            self.rename_to_empty(symbol);
        }
    }

    /// Cells as games have them: a number or a few small parts, and most often symbols besides.
    fn compound_cell(&mut self, dice: &mut Dice) -> Written {
        if dice.percent(35) {
            return self.extend(self.named[0].clone(), dice);
        }
        let parts = self.new_tuple(dice);
        if dice.percent(60) { self.extend(parts, dice) } else { parts }
    }

    /// Gives `isFull` something to look for.
    fn rename_to_empty(&mut self, symbol: Symbol) {
        let old = std::mem::replace(&mut self.symbols[symbol], "Empty".into());
        for definition in &mut self.definitions {
            for end in [',', '}'] {
                *definition = definition.replace(&format!("{old}{end}"), &format!("Empty{end}"));
            }
        }
    }

    fn define_input(&mut self, dice: &mut Dice) {
        let (text, input) = match dice.weighted(&[1, 8, 2, 3]) {
            0 => return,
            1 => self.named[0].clone(),
            2 => ("(Int, Int)".into(), self.position()),
            _ => self.existing(dice, |_| true),
        };
        self.definitions.push(format!("type Input = {text}"));
        self.named.push(("Input".into(), input.without_ranges()));
        self.input = input;
    }
}
