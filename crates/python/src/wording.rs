//! The library's messages, with keywords in place of the command line's options.

use circ2lp::Diagnostic;
use circ2lp::flags::{Mention, Takes};

/// Keywords of single calls, which no table lists.
const OTHER_KEYWORDS: [&str; 12] = [
    "--always",
    "--assume",
    "--cut",
    "--vary",
    "--exhaustive",
    "--format",
    "--lp",
    "--miter",
    "--proof",
    "--random",
    "--time-limit",
    "--threads",
];

/// The keyword for an option.
pub fn keyword(option: &str) -> String {
    match option {
        "--from" => "from_".to_owned(),
        "-I" => "include_dir".to_owned(),
        "-y" => "module_dir".to_owned(),
        "-D" => "define".to_owned(),
        _ => option.trim_start_matches('-').replace('-', "_"),
    }
}

/// The whole text of a message.
pub fn worded(diagnostic: &Diagnostic) -> String {
    let text = diagnostic.reworded(words).to_string();
    match diagnostic.place() {
        Some(place) if place.path.starts_with("--") => text.replacen(&place.path, &keyword(&place.path), 1),
        _ => text,
    }
}

fn words(mention: Mention<'_>) -> Option<String> {
    let argument = match mention.name {
        "--certificate" => return Some("`write_certificate`".to_owned()),
        name if mention.takes().is_some() || OTHER_KEYWORDS.contains(&name) => {
            format!("`{}={}`", keyword(name), value(mention))
        }
        _ if mention.command.is_some() => return None,
        name => {
            let value = mention.value.map(|value| format!(" {value}")).unwrap_or_default();
            return Some(format!("the command's `{name}{value}`"));
        }
    };
    Some(match mention.command {
        Some(command) => format!("`{command}()` with {argument}"),
        None => argument,
    })
}

/// As Python source, or empty if the message names none.
fn value(mention: Mention<'_>) -> String {
    match (mention.takes(), mention.value) {
        (Some(Takes::Nothing), _) => "True".to_owned(),
        _ if mention.name == "--cut" => "True".to_owned(),
        (_, None) => String::new(),
        (Some(Takes::Definitions(_)), Some(definition)) => {
            let (name, number) = definition.split_once('=').unwrap_or((definition, "..."));
            format!("{{{name:?}: {number}}}")
        }
        (_, Some(number)) if number.parse::<u64>().is_ok() => number.to_owned(),
        (_, Some(text)) => format!("{text:?}"),
    }
}
