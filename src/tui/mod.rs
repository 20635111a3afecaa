pub struct Launch { pub files: Vec<std::path::PathBuf>, pub query: Option<String>, pub theme: Option<String>, pub max_memory: Option<usize> }
pub fn main(_: Launch) -> Result<Option<i32>, String> { Ok(None) }
