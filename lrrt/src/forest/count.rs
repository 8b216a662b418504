//! Counts a forest's trees.

use alloc::vec::Vec;
use core::fmt;

use super::{CHOICE, Forest, SPLIT, TOKEN};

/// A number of trees, however large. `Display` gives it in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<Digits>);

/// In base `BASE`, the lowest first. No digits mean 1, which most nodes have.
type Digits = Vec<u32>;
const BASE: u64 = 1_000_000_000;

impl Count {
    /// Whether a cycle makes the trees endless.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        let append = |number: u128, &digit: &u32| number.checked_mul(BASE.into())?.checked_add(digit.into());
        digits(self.0.as_ref()?).iter().rev().try_fold(0, append)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((highest, rest)) = self.0.as_ref().and_then(|number| digits(number).split_last()) else {
            return f.write_str("infinite");
        };
        write!(f, "{highest}")?;
        rest.iter().rev().try_for_each(|digit| write!(f, "{digit:09}"))
    }
}

fn digits(number: &Digits) -> &[u32] {
    if number.is_empty() { &[1] } else { number }
}

/// Adds `term × factor` to `sum`, from its digit `shift` on.
fn add_multiple(sum: &mut Digits, shift: usize, term: &[u32], factor: u32) {
    let (mut carry, mut at) = (0, shift);
    while at < shift + term.len() || carry > 0 {
        sum.resize(sum.len().max(at + 1), 0);
        carry += u64::from(sum[at]) + u64::from(term.get(at - shift).copied().unwrap_or(0)) * u64::from(factor);
        (sum[at], carry, at) = ((carry % BASE) as u32, carry / BASE, at + 1);
    }
}

fn product(one: Digits, other: Digits) -> Digits {
    if one.is_empty() || other.is_empty() {
        return if one.is_empty() { other } else { one };
    }
    let mut product = Vec::with_capacity(one.len() + other.len());
    other.iter().enumerate().for_each(|(shift, &digit)| add_multiple(&mut product, shift, &one, digit));
    product
}

impl Forest<'_> {
    /// How many trees it has, in time that goes by its own size and not by that number.
    pub fn count(&self) -> Count {
        if !self.is_ambiguous {
            return Count(Some(Vec::new()));
        }
        let inner =
            |node: u32| self.children_of(node).iter().filter(|&&child| child < TOKEN).map(|&child| child as usize);
        let (mut order, mut uses) = (Vec::new(), alloc::vec![0u32; self.nodes.len()]);
        if self.each_node(|node, _| order.push(node)) {
            return Count(None);
        }
        order.iter().flat_map(|&node| inner(node)).for_each(|child| uses[child] += 1);
        let mut counts = alloc::vec![Digits::new(); self.nodes.len()];
        for node in order {
            // A long list of ambiguous items would otherwise keep a long number for each.
            let factors = inner(node).map(|child| {
                uses[child] -= 1;
                if uses[child] == 0 { core::mem::take(&mut counts[child]) } else { counts[child].clone() }
            });
            counts[node as usize] = match self.head(node) {
                Some(CHOICE | SPLIT) => factors.fold(Vec::new(), |mut sum, term| {
                    add_multiple(&mut sum, 0, digits(&term), 1);
                    sum
                }),
                _ => factors.fold(Vec::new(), product),
            };
        }
        Count(Some(core::mem::take(&mut counts[self.root as usize])))
    }
}
