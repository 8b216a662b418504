//! Actions get from a stream what they get from the whole text.

extern crate std;

use std::string::ToString;

use lrrt::{Parser, Stream};

use crate::shapes;
use crate::tests::Show;

#[test]
fn every_shape_of_argument_has_its_text_and_every_failure_its_place() {
    let table = shapes::table().unwrap();
    let far = ["a 12 b name c e x = [1, 2, ] ,", &" \n".repeat(200), "yy = -3 + 4 ; ! z = 5 ? one two"].concat();
    for text in [&far, "x = 1 . (2)", "!", &far.replace('5', "\n 99999999999"), &far.replace('?', "=")] {
        let wanted = shapes::parse_all(&mut Parser::new(&table), text, &mut Show).map_err(|error| error.to_string());
        for length in [1, 5, 1000] {
            let (mut stream, mut actions) = (Stream::new(Parser::new(&table)), shapes::Streamed::new(Show));
            let mut evaluator = actions.evaluator();
            let fed = text.as_bytes().chunks(length).try_for_each(|chunk| stream.feed(chunk, &mut evaluator));
            assert_eq!(
                fed.and_then(|()| stream.finish(&mut evaluator))
                    .and_then(|()| evaluator.finish_all())
                    .map_err(|error| error.to_string()),
                wanted
            );
        }
    }
}
