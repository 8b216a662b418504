//! Random programs. Each is evaluated as it is written, which makes this the oracle too.

use fastrand::Rng;

use super::{Variables, divide};

const PROGRAMS: u64 = 100;
const STATEMENTS: usize = 400;
const MOST_NESTING: u32 = 3;
const NAME_ENDINGS: [&str; 6] = ["", "", "1", "_max", "ount", "_per_unit"];

pub fn generate() -> Vec<(String, Variables)> {
    let program = |seed| {
        let mut writer = Writer { random: Rng::with_seed(seed), text: String::new(), variables: Variables::default() };
        (0..STATEMENTS).for_each(|_| writer.statement());
        (writer.text, writer.variables)
    };
    (0..PROGRAMS).map(program).collect()
}

struct Writer {
    random: Rng,
    text: String,
    variables: Variables,
}

impl Writer {
    fn statement(&mut self) {
        let slot = self.name();
        self.text += " = ";
        self.variables[slot] = self.sum(0);
        self.text += ";\n";
    }

    fn name(&mut self) -> usize {
        let slot = self.random.u8(..26);
        self.text.push(char::from(b'a' + slot));
        self.text += NAME_ENDINGS[self.random.usize(..NAME_ENDINGS.len())];
        slot.into()
    }

    fn sum(&mut self, nesting: u32) -> u32 {
        let mut value = self.product(nesting);
        for _ in 0..self.random.u8(..4) {
            let adds = self.random.bool();
            self.text += if adds { " + " } else { " - " };
            let term = self.product(nesting);
            value = if adds { value.wrapping_add(term) } else { value.wrapping_sub(term) };
        }
        value
    }

    fn product(&mut self, nesting: u32) -> u32 {
        let mut value = self.factor(nesting);
        while self.random.u8(..3) == 0 {
            let multiplies = self.random.u8(..4) > 0;
            self.text += if multiplies { " * " } else { " / " };
            let factor = self.factor(nesting);
            value = if multiplies { value.wrapping_mul(factor) } else { divide(value, factor) };
        }
        value
    }

    fn factor(&mut self, nesting: u32) -> u32 {
        match self.random.u8(..16) {
            0 => {
                self.text += "-";
                self.factor(nesting).wrapping_neg()
            }
            1 | 2 if nesting < MOST_NESTING => {
                self.text += "(";
                let value = self.sum(nesting + 1);
                self.text += ")";
                value
            }
            1..9 => {
                let slot = self.name();
                self.variables[slot]
            }
            _ => {
                let digits = self.random.u32(1..5);
                let number = self.random.u32(..10_u32.pow(digits));
                self.text += &number.to_string();
                number
            }
        }
    }
}
