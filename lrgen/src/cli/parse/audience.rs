//! Who hears a session's answers: the console, or a relay to it from another thread.

use std::io::Write;

use crate::Diagnostics;
use crate::cli::{Console, Status};

pub(super) trait Audience {
    fn out(&mut self) -> &mut impl Write;
    fn colour(&self) -> bool;
    fn complain(&mut self, status: Status, text: &str);
    fn set_status(&mut self, status: Status);

    fn report(&mut self, errors: &Diagnostics) {
        self.complain(Status::of(errors), &errors.render(self.colour()));
    }
}

impl Audience for Console {
    fn out(&mut self) -> &mut impl Write {
        &mut self.out
    }

    fn colour(&self) -> bool {
        self.colour
    }

    fn complain(&mut self, status: Status, text: &str) {
        Console::complain(self, status, text);
    }

    fn set_status(&mut self, status: Status) {
        Console::set_status(self, status);
    }
}
