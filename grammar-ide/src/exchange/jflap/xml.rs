//! An XML document as a flat list of elements, so that no nesting can overflow the stack.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::exchange::Unreadable;

pub(super) struct Document(Vec<Element>);

#[derive(Default)]
pub(super) struct Element {
    pub(super) offset: usize,
    /// Its own, without that of its children.
    pub(super) text: String,
    pub(super) id: Option<String>,
    pub(super) name: Option<String>,
    tag: String,
    children: Vec<usize>,
}

/// Far above any file drawn by hand; bounds the memory that a file of tiny tags can take.
const MAX_ELEMENTS: usize = 2_000_000;

impl Document {
    pub(super) fn parse(text: &str) -> Result<Self, Unreadable> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut document = Self(vec![Element::default()]);
        let mut open = Vec::new();
        loop {
            let offset = reader.buffer_position() as usize;
            let outcome = match reader.read_event() {
                Ok(Event::Eof) => break,
                Ok(event) => document.take(event, offset, &mut open),
                Err(error) => Err(error.into()),
            };
            outcome.map_err(|error| {
                Unreadable::new(format!("unreadable XML: {error}")).at(text, offset)
            })?;
        }
        match open.last().map(|&index| &document.0[index]) {
            Some(Element { offset, tag, .. }) => {
                Err(Unreadable::new(format!("`<{tag}>` is never closed")).at(text, *offset))
            }
            None => Ok(document),
        }
    }

    /// The parent of the top element.
    pub(super) fn root(&self) -> &Element {
        &self.0[0]
    }

    pub(super) fn children<'a>(
        &'a self,
        parent: &'a Element,
        tag: &'a str,
    ) -> impl Iterator<Item = &'a Element> {
        let children = parent.children.iter().map(|&index| &self.0[index]);
        children.filter(move |child| child.tag == tag)
    }

    pub(super) fn child<'a>(&'a self, parent: &'a Element, tag: &'a str) -> Option<&'a Element> {
        self.children(parent, tag).next()
    }

    /// Empty if there is no such child.
    pub(super) fn text<'a>(&'a self, parent: &'a Element, tag: &'a str) -> &'a str {
        self.child(parent, tag).map_or("", |child| &child.text)
    }

    fn take(
        &mut self,
        event: Event,
        offset: usize,
        open: &mut Vec<usize>,
    ) -> Result<(), Box<dyn std::error::Error>> {
        let count = self.0.len();
        let current = &mut self.0[open.last().copied().unwrap_or(0)];
        match event {
            Event::Start(_) if count > MAX_ELEMENTS => return Err("too many elements".into()),
            Event::Start(start) => {
                current.children.push(count);
                open.push(count);
                self.0.push(Element {
                    offset,
                    id: attribute(&start, "id")?,
                    name: attribute(&start, "name")?,
                    tag: String::from_utf8_lossy(start.name().as_ref()).into_owned(),
                    ..Element::default()
                });
            }
            Event::End(_) => drop(open.pop()),
            Event::Text(text) => current.text += &text.decode()?,
            Event::CData(text) => current.text += &text.decode()?,
            Event::GeneralRef(name) => current.text += &unescape(&format!("&{};", name.decode()?))?,
            _ => {}
        }
        Ok(())
    }
}

fn attribute(start: &BytesStart, name: &str) -> quick_xml::Result<Option<String>> {
    let attribute = start.try_get_attribute(name)?;
    attribute
        .map(|it| Ok(it.unescape_value()?.into_owned()))
        .transpose()
}
