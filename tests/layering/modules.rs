//! Which module uses which, read from the crate's tokens, so that paths inside macros count too.
//! Test modules are left out.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub type ModulePath = Vec<String>;

/// The text of a file, by its path from the package's root.
type Files<'a> = &'a dyn Fn(&str) -> Option<String>;

#[derive(Default)]
struct Module {
    /// Every path of two names or more that it spells.
    paths: Vec<Vec<String>>,
    /// The path behind each name that it imports.
    imports: BTreeMap<String, Vec<String>>,
}

#[derive(Default)]
pub struct Crate(BTreeMap<ModulePath, Module>);

impl Crate {
    pub fn read(files: Files) -> Self {
        let mut source = Self::default();
        source.scan(&[], files("src/lib.rs").unwrap().parse().unwrap(), files);
        source
    }

    pub fn top_modules(&self) -> impl Iterator<Item = &str> {
        self.0.keys().filter(|path| path.len() == 1).map(|path| path[0].as_str())
    }

    /// Each module with each module that it uses. A re-export counts as a use of the item's home.
    pub fn uses(&self) -> impl Iterator<Item = (ModulePath, ModulePath)> {
        self.0.iter().flat_map(move |(user, module)| {
            module.paths.iter().map(move |path| (user.clone(), self.home(user, path)))
        })
    }

    /// The module that `path` leads to from `start`. A path into another crate stays at `start`.
    fn home(&self, start: &[String], path: &[String]) -> ModulePath {
        let mut at = start.to_vec();
        for (done, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let import = self.0[&at].imports.get(name).filter(|import| import[0] != *name);
                    let Some(import) = import else { break };
                    return self.home(&at, &[import, &path[done + 1..]].concat());
                }
            }
        }
        at
    }

    fn scan(&mut self, module: &[String], tokens: TokenStream, files: Files) {
        self.0.entry(module.to_vec()).or_default();
        let tokens: Vec<_> = tokens.into_iter().collect();
        let (mut rest, mut is_test) = (&tokens[..], false);
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Ident(word), [TokenTree::Ident(name), body, after @ ..]) if word == "mod" => {
                    if !std::mem::take(&mut is_test) {
                        self.scan_child(&[module, &[name.to_string()]].concat(), body, files);
                    }
                    after
                }
                (TokenTree::Ident(word), [TokenTree::Ident(_), ..]) if word == "use" => {
                    self.scan_path(module, Vec::new(), after, true)
                }
                (TokenTree::Ident(_), _) => self.scan_path(module, Vec::new(), rest, false),
                (TokenTree::Group(group), _) => {
                    let text = group.stream().to_string().replace(' ', "");
                    is_test = group.delimiter() != Delimiter::Brace && (is_test || text == "cfg(test)");
                    self.scan(module, group.stream(), files);
                    after
                }
                _ => {
                    is_test &= first.to_string() != ";";
                    after
                }
            };
        }
    }

    fn scan_child(&mut self, child: &[String], body: &TokenTree, files: Files) {
        let tokens = match body {
            TokenTree::Group(inline) => inline.stream(),
            _ => {
                let stem = format!("src/{}", child.join("/"));
                let text = files(&format!("{stem}.rs")).or_else(|| files(&format!("{stem}/mod.rs")));
                text.expect(&stem).parse().unwrap()
            }
        };
        self.scan(child, tokens, files);
    }

    /// Takes note of the path or the tree of paths that `tokens` start with, and gives what follows it.
    fn scan_path<'a>(
        &mut self,
        module: &[String],
        mut path: Vec<String>,
        tokens: &'a [TokenTree],
        is_import: bool,
    ) -> &'a [TokenTree] {
        let is = |token: &TokenTree, text| !matches!(token, TokenTree::Group(_)) && token.to_string() == text;
        let mut rest = tokens;
        while let [TokenTree::Ident(name), after @ ..] = rest {
            path.extend(Some(name.to_string()).filter(|name| name != "self" || path.is_empty()));
            rest = after;
            match after {
                [a, b, after @ ..] if is(a, ":") && is(b, ":") => rest = after,
                _ => break,
            }
        }
        if let ([TokenTree::Group(tree), after @ ..], true) = (rest, is_import) {
            let branches: Vec<_> = tree.stream().into_iter().collect();
            for branch in branches.split(|token| is(token, ",")).filter(|branch| !branch.is_empty()) {
                self.scan_path(module, path.clone(), branch, true);
            }
            return after;
        }
        let module = self.0.get_mut(module).unwrap();
        if let (Some(last), true) = (path.last(), is_import) {
            let name = match rest {
                [word, alias, ..] if is(word, "as") => alias.to_string(),
                _ => last.clone(),
            };
            module.imports.insert(name, path.clone());
        }
        module.paths.extend((path.len() > 1).then_some(path));
        rest
    }
}
