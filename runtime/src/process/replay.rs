//! Catching up in silence after a move was taken back, and then showing where the game stands:
//! whatever it showed since its last read, and its last board.

use alloc::{string::String, vec::Vec};

use super::console::Console;
use crate::{
    schema::Schema,
    value::{Value, Words},
};

#[derive(Default)]
pub struct Replay {
    items: Vec<Item>,
}

enum Item {
    Text(String),
    Board {
        words: Words,
        /// The board before it, to mark changes against.
        earlier: Option<Words>,
        /// Whether a `show` gave it since the last read. If not, the next board replaces it.
        is_owed: bool,
    },
}

impl Replay {
    pub fn text(&mut self, text: &str) {
        self.items.push(Item::Text(text.into()));
    }

    pub fn board(&mut self, board: Value, is_owed: bool) {
        let earlier = self.last_board().and_then(|last| match &self.items[last] {
            Item::Board { words, is_owed: true, .. } => Some(words.clone()),
            _ => match self.items.remove(last) {
                Item::Board { words, .. } => Some(words),
                Item::Text(_) => None,
            },
        });
        self.items.push(Item::Board { words: board.to_words(), earlier, is_owed });
    }

    pub fn read(&mut self) {
        let last = self.last_board().map(|last| self.items.swap_remove(last));
        self.items.clear();
        if let Some(Item::Board { words, earlier, .. }) = last {
            self.items.push(Item::Board { words, earlier, is_owed: false });
        }
    }

    pub fn finish(self, schema: &Schema, console: &mut dyn Console) {
        if self.last_board().is_none() {
            console.rewound(schema, None, None);
        }
        for item in self.items {
            match item {
                Item::Text(text) => console.text(&text),
                Item::Board { words, earlier, is_owed: true } => {
                    console.rewound(schema, earlier, None);
                    console.board(words.as_value(schema.board()));
                }
                Item::Board { words, earlier, .. } => console.rewound(schema, earlier, Some(words)),
            }
        }
    }

    fn last_board(&self) -> Option<usize> {
        self.items.iter().rposition(|item| matches!(item, Item::Board { .. }))
    }
}
