//! The links of the README and of the pages in `docs`.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::support::{Folder, project};

fn manual_pages() -> Vec<PathBuf> {
    let paths = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// Where a page's links and images lead, but for those on the web.
fn local_links(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let destinations = Parser::new_ext(&text, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url.into_string()),
        _ => None,
    });
    destinations.filter(|destination| !destination.contains("://")).collect()
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let mut anchors = Vec::new();
    let mut words = String::new();
    for event in Parser::new(&text) {
        match event {
            Event::Start(Tag::Heading { .. }) => words.clear(),
            Event::Text(part) | Event::Code(part) => words += &part,
            Event::End(TagEnd::Heading(_)) => {
                let mut anchor = words.to_lowercase().replace(' ', "-");
                anchor.retain(|character| character.is_alphanumeric() || "-_".contains(character));
                anchors.push(anchor);
            }
            _ => {}
        }
    }
    anchors
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.parent().unwrap().join(file) };
    target.exists() && (anchor.is_empty() || anchors(&target).iter().any(|known| known == anchor))
}

fn broken_links(page: &Path) -> Vec<String> {
    local_links(page).into_iter().filter(|link| !resolves(page, link)).collect()
}

#[test]
fn every_link_and_anchor_resolves() {
    let others = ["README.md", "CHANGELOG.md", "tests/conformance/README.md"].map(project);
    for page in manual_pages().into_iter().chain(others) {
        let broken = broken_links(&page);
        assert!(broken.is_empty(), "{} has links that lead nowhere: {broken:?}", page.display());
    }
}

#[test]
fn a_missing_file_image_or_heading_is_noticed_and_code_is_not_a_link() {
    let folder = Folder::with("");
    folder.write("other.md", "# The `run` command, in full\n\n```\n# Comment\n```\n");
    let sound = "[a](other.md#the-run-command-in-full) [b](#top) `[x](y)`";
    let broken = "[c](gone.md) ![d](gone.png) [e](other.md#comment) [f](#bottom)";
    folder.write("page.md", format!("# Top\n\n{sound}\n\n| Links |\n|---|\n| {broken} |\n"));
    assert_eq!(broken_links(&folder.path("page.md")), ["gone.md", "gone.png", "other.md#comment", "#bottom"]);
}

#[test]
fn the_readme_links_every_page() {
    let linked: Vec<PathBuf> = local_links(&project("README.md")).iter().map(|link| project(link)).collect();
    for page in manual_pages() {
        assert!(linked.contains(&page), "the README does not link {}", page.display());
    }
}
