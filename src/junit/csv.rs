//! The comma-separated values of `@CsvSource`. Unlike RFC 4180's, they have delimiters of any length, blanks around
//! quotes, comment lines, and a difference between an empty field and an empty string.

pub struct Dialect {
    pub delimiter: String,
    pub quote: char,
    /// What a pair of quotes with nothing between them stands for.
    pub empty_value: String,
    pub null_values: Vec<String>,
    /// Whether a field without quotes loses the blanks around it.
    pub trims: bool,
}

/// `None` is null.
type Record = Vec<Option<String>>;

impl Dialect {
    /// A text that is one record, whatever line ends it holds.
    pub fn record(&self, mut text: &str) -> Result<Record, String> {
        self.take_record(&mut text, false)
    }

    /// A record a line, but for blank lines and comments.
    pub fn records(&self, mut text: &str) -> Result<Vec<Record>, String> {
        let mut records = Vec::new();
        while !text.is_empty() {
            let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
            if line.starts_with('#') || line.trim().is_empty() {
                text = rest;
            } else {
                records.push(self.take_record(&mut text, true)?);
            }
        }
        Ok(records)
    }

    fn take_record(&self, text: &mut &str, ends_at_line: bool) -> Result<Record, String> {
        let mut record = Vec::new();
        loop {
            let field = self.take_field(text, ends_at_line)?;
            record.push(field.filter(|field| !self.null_values.contains(field)));
            match text.strip_prefix(&self.delimiter) {
                Some(rest) => *text = rest,
                None => break,
            }
        }
        *text = text.strip_prefix('\n').unwrap_or(text);
        Ok(record)
    }

    /// Leaves the text at the delimiter or line end that follows.
    fn take_field(&self, text: &mut &str, ends_at_line: bool) -> Result<Option<String>, String> {
        let start = *text;
        let bare = self.take_bare(text, ends_at_line);
        let trimmed = if self.trims { bare.trim_matches(is_blank) } else { bare };
        if !trimmed.starts_with(self.quote) {
            return Ok(Some(trimmed.to_owned()).filter(|field| !field.is_empty()));
        }

        // What seemed to end the field may lie between the quotes.
        let unclosed =
            || format!("a quote is never closed in the CSV record {:?}", start.lines().next().unwrap_or(start));
        let (_, mut rest) = start.split_once(self.quote).ok_or_else(unclosed)?;
        let mut field = String::new();
        loop {
            let (part, after) = rest.split_once(self.quote).ok_or_else(unclosed)?;
            field += part;
            // Two quotes in a row stand for one.
            let Some(after_pair) = after.strip_prefix(self.quote) else {
                *text = after;
                break;
            };
            field.push(self.quote);
            rest = after_pair;
        }
        if !self.take_bare(text, ends_at_line).trim_matches(is_blank).is_empty() {
            return Err(format!("text follows the closing quote of the CSV field {field:?}"));
        }
        Ok(Some(if field.is_empty() { self.empty_value.clone() } else { field }))
    }

    fn take_bare<'t>(&self, text: &mut &'t str, ends_at_line: bool) -> &'t str {
        let line_length = text.find('\n').filter(|_| ends_at_line).unwrap_or(text.len());
        let (bare, rest) = text.split_at(text[..line_length].find(&self.delimiter).unwrap_or(line_length));
        *text = rest;
        if rest.starts_with('\n') { bare.trim_end_matches('\r') } else { bare }
    }
}

fn is_blank(character: char) -> bool {
    character <= ' '
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dialect(delimiter: &str) -> Dialect {
        let null_values = vec!["N/A".into()];
        Dialect { delimiter: delimiter.into(), quote: '\'', empty_value: "<>".into(), null_values, trims: true }
    }

    fn shown(record: &Record) -> String {
        record.iter().map(|field| field.as_deref().unwrap_or("null")).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn quotes_blanks_and_nulls() {
        let record = dialect(",").record(" a , ' b, c ' ,, '', 'it''s', it's, N/A,").unwrap();
        assert_eq!(shown(&record), "a| b, c |null|<>|it's|it's|null|null");
    }

    #[test]
    fn a_block_has_comments_and_fields_of_several_lines() {
        let records = dialect("->").records("# from -> to\r\na -> 'b\nc'\r\n\n d->e").unwrap();
        assert_eq!(records.iter().map(shown).collect::<Vec<_>>(), ["a|b\nc", "d|e"]);
    }

    #[test]
    fn a_broken_quote_is_an_error() {
        assert!(dialect(",").record("a, 'b").unwrap_err().contains("never closed"));
        assert!(dialect(",").record("'a'b").unwrap_err().contains("text follows"));
    }
}
