//! The layout of `src/`, apart from test-only code: no circle of imports between files, each room
//! uses only those before it, and no room knows the command line.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

const ROOMS: [&str; 5] = ["values", "engine", "comparison", "analysis", "files"];

/// The segments of a path. That of a module starts with its crate root: `lib` or `main`.
type Names = Vec<String>;

#[derive(Default)]
struct Module {
    /// Relative to `src/`.
    file: String,
    /// What each `use` calls by a name.
    aliases: BTreeMap<String, Names>,
    /// Every path in the code, but for those of re-exports.
    paths: Vec<Names>,
    /// Strings and doc comments.
    literals: Vec<String>,
}

#[derive(Default)]
struct Source(BTreeMap<Names, Module>);

impl Source {
    fn load(&mut self, module: &Names, stem: &str) {
        let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut files = [format!("{stem}.rs"), format!("{stem}/mod.rs")].into_iter();
        let file = files.find(|file| src.join(file).exists()).expect(stem);
        let text = std::fs::read_to_string(src.join(&file)).unwrap();
        self.scan(module, &file, text.parse().unwrap());
    }

    fn scan(&mut self, module: &Names, file: &str, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        let (mut rest, mut is_public, mut is_member) = (&tokens[..], false, false);
        self.0.entry(module.clone()).or_default().file = file.into();
        while let [token, after @ ..] = rest {
            let here = self.0.get_mut(module).unwrap();
            let start = std::mem::replace(&mut rest, after);
            match (token, after) {
                (_, [TokenTree::Group(attribute), ..])
                    if is(token, "#") && is_for_tests(&attribute.stream()) =>
                {
                    rest =
                        &after[1 + after.iter().position(ends_item).unwrap_or(after.len() - 1)..];
                }
                (_, [name, body, after @ ..]) if is(token, "mod") => {
                    let child = [&module[..], &[name.to_string()]].concat();
                    match body {
                        TokenTree::Group(body) => self.scan(&child, file, body.stream()),
                        _ => self.load(&child, &child[1..].join("/")),
                    }
                    (rest, is_public) = (after, false);
                }
                _ if is(token, "use") => {
                    for (name, path) in read_paths(&mut rest, Vec::new()) {
                        here.paths.extend((!is_public).then(|| path.clone()));
                        here.aliases.insert(name, path);
                    }
                }
                (TokenTree::Ident(_), _) if !is_member => {
                    rest = start;
                    is_public = is(token, "pub");
                    here.paths.extend(
                        read_paths(&mut rest, Vec::new())
                            .into_iter()
                            .map(|(_, path)| path),
                    );
                }
                (TokenTree::Group(group), _) => self.scan(module, file, group.stream()),
                (TokenTree::Literal(literal), _) => here.literals.push(literal.to_string()),
                _ => {}
            }
            is_member = is(token, ".") && !is_range(&tokens[..tokens.len() - rest.len()]);
        }
    }

    /// The file that defines the item at `path`, as seen from `module`; `None` for anything else.
    fn resolve(&self, module: &Names, path: &[String]) -> Option<&str> {
        let mut at = module.clone();
        for (index, name) in path.iter().enumerate() {
            let (here, rest) = (&self.0[&at], &path[index + 1..]);
            let child = [&at[..], &path[index..=index]].concat();
            let is_module = self.0.contains_key(&child);
            // In `use name::name`, the first is a crate or a module, and the second an item.
            let alias = here
                .aliases
                .get(name)
                .filter(|to| to[0] != *name || (is_module && rest.is_empty()));
            match (name.as_str(), alias) {
                ("crate", _) => at.truncate(1),
                ("super", _) => at.truncate(at.len() - 1),
                ("self", _) => {}
                (_, Some(to)) if to[0] == *name => return self.resolve(&child, &to[1..]),
                (_, Some(to)) if !is_module || rest.is_empty() => {
                    return self.resolve(&at, &[to, rest].concat());
                }
                _ if is_module => at = child,
                _ => return Some(&here.file),
            }
        }
        None
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_range(before: &[TokenTree]) -> bool {
    matches!(before, [.., first, _] if is(first, "."))
}

fn ends_item(token: &TokenTree) -> bool {
    is(token, ";")
        || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn is_for_tests(attribute: &TokenStream) -> bool {
    let text = attribute.to_string().replace(' ', "");
    ["cfg(test)", "cfg(all(test,", "cfg(any(test,fuzzing))"]
        .iter()
        .any(|start| text.starts_with(start))
}

/// Takes one path or `use` tree off `tokens`. Returns each of its paths, with the name it gets.
fn read_paths(tokens: &mut &[TokenTree], mut path: Names) -> Vec<(String, Names)> {
    while let [token, rest @ ..] = *tokens {
        match token {
            TokenTree::Group(group) => {
                *tokens = rest;
                let inner = Vec::from_iter(group.stream());
                let trees = inner
                    .split(|token| is(token, ","))
                    .filter(|tree| !tree.is_empty());
                return trees
                    .flat_map(|mut tree| read_paths(&mut tree, path.clone()))
                    .collect();
            }
            _ if is(token, "self") && !path.is_empty() => {}
            TokenTree::Punct(_) if !is(token, "*") => break,
            _ => path.push(token.to_string()),
        }
        *tokens = rest;
        match rest {
            [a, b, rest @ ..] if is(a, ":") && is(b, ":") => *tokens = rest,
            [word, name, ..] if is(word, "as") => return vec![(name.to_string(), path)],
            _ => break,
        }
    }
    Vec::from_iter(path.last().cloned().map(|name| (name, path)))
}

/// The shortest way along imports from `start` back to it.
fn circle<'a>(
    imports: &BTreeMap<&'a str, BTreeSet<&'a str>>,
    start: &'a str,
) -> Option<Vec<&'a str>> {
    let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for &next in &imports[way[way.len() - 1]] {
            if next == start {
                return Some(way);
            } else if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

fn room(file: &str) -> Option<usize> {
    ROOMS
        .iter()
        .position(|&room| file.split(['/', '.']).next() == Some(room))
}

/// Dashes within a word, in an HTML comment's mark or in a CSS `var()` are no flag.
fn knows_the_command_line(text: &str) -> bool {
    let text = text.replace("\\n", " ");
    let is_flag = |(at, _): (usize, &str)| {
        let (before, after) = (&text[..at], &text[at + 2..]);
        after.starts_with(|next: char| next.is_ascii_lowercase())
            && !before.ends_with(|last: char| last.is_alphanumeric() || "-!".contains(last))
            && !before.ends_with("var(")
    };
    let mut words = text.split(|letter: char| !letter.is_alphabetic());
    text.match_indices("--").any(is_flag) || words.any(|word| word.eq_ignore_ascii_case("clap"))
}

#[test]
fn imports_run_one_way_and_no_room_knows_the_command_line() {
    let mut source = Source::default();
    for root in ["lib", "main"] {
        source.load(&vec![root.into()], root);
    }
    let (mut imports, mut faults) = (BTreeMap::<_, BTreeSet<_>>::new(), BTreeSet::new());
    for (names, module) in &source.0 {
        let file = module.file.as_str();
        let used = module
            .paths
            .iter()
            .filter_map(|path| source.resolve(names, path));
        imports
            .entry(file)
            .or_default()
            .extend(used.filter(|&used| used != file));
        if room(file).is_some() {
            let texts = module
                .literals
                .iter()
                .chain(module.paths.iter().map(|path| &path[0]));
            for text in texts.filter(|text| knows_the_command_line(text)) {
                faults.insert(format!("{file} knows the command line: {text}"));
            }
        }
    }
    for (&file, used) in &imports {
        let is_later =
            |used: &&&str| room(file).is_some_and(|own| room(used).is_none_or(|other| other > own));
        faults.extend(
            used.iter()
                .filter(is_later)
                .map(|used| format!("{file} uses {used}, of no earlier room")),
        );
        if let Some(mut files) = circle(&imports, file) {
            let first = (0..files.len()).min_by_key(|&index| files[index]).unwrap();
            files.rotate_left(first);
            faults.insert(format!("circle: {} -> {}", files.join(" -> "), files[0]));
        }
    }
    assert!(
        faults.is_empty(),
        "\n{}\n",
        Vec::from_iter(faults).join("\n")
    );
}
