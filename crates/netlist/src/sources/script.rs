//! Running Yosys. Its scripts cannot quote, so they hold no file's name and no macro: a Verilog file of ours does.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use circ2lp_process::{Capture, Workplace, cannot_run, last_words, locate};
use circ2lp_source::{Context, Diagnostic, Input, Interruption, Result, Source};
use hashbrown::HashSet;

use super::list::is_name;
use super::yosys::Lowered;
use crate::ReadOptions;
use crate::verilog::starts_like_verilog;

/// From processes to gates, with no pass that recodes, merges or moves a register.
const PASSES: &str = "\
proc
flatten -wb
delete t:$print t:$scopeinfo
chformal -cover -remove
setattr -set keep 1 w:* w:$* %d
opt_clean
chformal -early
rename -src t:$assert t:$assume
memory_collect
memory_map
techmap
opt_expr -keepdc
opt_clean
";

/// So many of Yosys's warnings are passed on.
const SHOWN: usize = 10;

pub fn lower(first: Input, options: &ReadOptions, context: &Context) -> Result<Lowered> {
    let remedy = "install Yosys, or leave out `--from yosys`";
    let program = locate("yosys").map_err(|missing| missing.help(remedy))?;
    let mut sources = vec![first];
    for path in &options.sources {
        sources.push(context.open(path)?);
    }
    let (mut models, mut libraries) = (Vec::new(), Vec::new());
    for path in &options.libraries {
        let input = context.open(path)?;
        if starts_like_verilog(Source::decode(input.clone())?.text()) {
            models.push(input);
        } else {
            libraries.push(path.clone());
        }
    }
    let job = Job { program, sources, models, options, context };
    let netlist = match job.netlist("-sv") {
        // SystemVerilog's keywords are good names in Verilog.
        Err(error)
            if !error.is_interruption() && error.to_string().contains("syntax error") && job.may_be_verilog() =>
        {
            job.netlist("").map_err(|second| if second.is_interruption() { second } else { error })?
        }
        outcome => outcome?,
    };
    Ok(Lowered { netlist, libraries })
}

struct Job<'a> {
    program: PathBuf,
    sources: Vec<Input>,
    /// The libraries that are Verilog.
    models: Vec<Input>,
    options: &'a ReadOptions,
    context: &'a Context,
}

impl Job<'_> {
    fn may_be_verilog(&self) -> bool {
        self.sources.iter().all(|input| !input.name.ends_with(".sv"))
    }

    fn netlist(&self, dialect: &str) -> Result<String> {
        let top = self.top(dialect)?;
        let mut run = Run::new(self)?;
        let mut script = run.reading(dialect, &top)?;
        let [gates, boxes, wires] = ["gates.v", "boxes.v", "wires.txt"].map(|name| run.own(name));
        script += &format!("{PASSES}write_verilog -noexpr {gates}\nwrite_verilog -blackboxes {boxes}\n");
        script += &format!("tee -q -o {wires} dump A:top w:* %i w:$* %d\n");
        let log = run.execute(&script)?;
        for warning in log.lines().filter(|line| line.contains("Warning: ")).take(SHOWN) {
            self.context.remark(Diagnostic::warning(format!("Yosys: {}", warning.replacen("Warning: ", "", 1))));
        }
        let gates = with_signs(&run.workplace.read("gates.v"), &run.workplace.read("wires.txt"));
        Ok(gates + &run.workplace.read("boxes.v"))
    }

    /// The options of `hierarchy` that choose the top module and set its parameters.
    fn top(&self, dialect: &str) -> Result<String> {
        let choice = self.options.top.as_deref().map_or(Ok("-auto-top".to_owned()), top_option)?;
        if self.options.defines.is_empty() {
            return Ok(choice);
        }
        // Yosys refuses a value for a parameter that is not there, so it is asked which of them are.
        let mut run = Run::new(self)?;
        let script =
            run.reading(dialect, &choice)? + &format!("tee -q -o {} chparam -list A:top\n", run.own("top.txt"));
        run.execute(&script)?;
        let listing = run.workplace.read("top.txt");
        let Some(name) = listing.lines().find_map(|line| line.strip_suffix(':')) else { return Ok(choice) };
        let mut choice = top_option(name)?;
        for (name, value) in &self.options.defines {
            if listing.lines().any(|line| line.trim() == name) {
                choice += &format!(" -chparam {name} {}", constant(*value));
            }
        }
        Ok(choice)
    }
}

/// Yosys may leave `signed` out of its Verilog, but not out of its own listing of the `wires`.
fn with_signs(netlist: &str, wires: &str) -> String {
    let signed: HashSet<&str> = wires.lines().filter_map(|line| Some(line.split_once(" signed \\")?.1)).collect();
    let mut text = String::with_capacity(netlist.len());
    for line in netlist.lines() {
        let name = line.trim_end_matches([';', ' ']).rsplit(' ').next().unwrap_or_default();
        match line.strip_prefix("  wire ").filter(|rest| !rest.starts_with("signed ")) {
            Some(rest) if signed.contains(name.strip_prefix('\\').unwrap_or(name)) => {
                text.extend(["  wire signed ", rest])
            }
            _ => text.push_str(line),
        }
        text.push('\n');
    }
    text
}

/// The backslash keeps the name from passing for an option, a comment or a quotation.
fn top_option(name: &str) -> Result<String> {
    if name.is_empty() || name.ends_with([';', '\\']) || name.chars().any(|one| one.is_whitespace() || one.is_control())
    {
        return Err(Diagnostic::error(format!("Yosys cannot be given `{name}` as the top module")).into());
    }
    Ok(format!("-top \\{name}"))
}

/// Yosys reads no minus sign here.
fn constant(value: i64) -> String {
    match i32::try_from(value) {
        Ok(0..) => value.to_string(),
        Ok(negative) => format!("32'sh{negative:x}"),
        Err(_) => format!("64'sh{value:x}"),
    }
}

/// The path as a word of a script, if nothing in it means anything there.
fn as_word(path: &Path) -> Option<String> {
    let is_harmless = |one: char| one.is_alphanumeric() || "_-./:\\".contains(one);
    path.to_str().filter(|text| text.chars().all(is_harmless) && !text.ends_with('\\')).map(str::to_owned)
}

/// One run of Yosys, in the user's folder, with our files in a temporary one.
struct Run<'a> {
    job: &'a Job<'a>,
    workplace: Workplace,
    /// The copies and links that stand for the user's files and folders, each with the name that the user knows.
    stand_ins: Vec<(String, String)>,
}

impl<'a> Run<'a> {
    fn new(job: &'a Job<'a>) -> Result<Self> {
        let workplace = Workplace::new().map_err(|cause| cannot_run(&job.program, &cause))?;
        if as_word(workplace.folder()).is_none() {
            let message = format!("Yosys cannot be given the folder {}", workplace.folder().display());
            return Err(Diagnostic::error(message).help("set TMPDIR to a folder with a plain name").into());
        }
        Ok(Self { job, workplace, stand_ins: Vec::new() })
    }

    fn own(&self, name: &str) -> String {
        self.workplace.path(name).display().to_string()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<String> {
        fs::write(self.workplace.path(name), content).map_err(|cause| cannot_run(&self.job.program, &cause))?;
        Ok(self.own(name))
    }

    /// The commands that read the design and build its hierarchy. Cells that nothing defines stay as they are.
    fn reading(&mut self, dialect: &str, top: &str) -> Result<String> {
        let Job { sources, models, options, .. } = self.job;
        let mut script = format!("verilog_defaults -add {dialect}");
        for folder in &options.include_folders {
            script += &format!(" -I{}", self.folder(folder)?);
        }
        let mut module_folders = String::new();
        for folder in &options.module_folders {
            module_folders += &format!(" -libdir {}", self.folder(folder)?);
        }
        let design = self.macros()? + &self.includes(sources)?;
        let (design, library) = (self.write("design.v", design)?, self.includes(models)?);
        let library = self.write("library.v", library)?;
        // The top is chosen before the libraries are read, so that it is none of their modules.
        script += &format!("\nread_verilog {design}\nhierarchy {top}\n");
        script += &format!("read_verilog -defer -nooverwrite {library}\nhierarchy{module_folders}\n");
        Ok(script)
    }

    fn macros(&self) -> Result<String> {
        let options = self.job.options;
        let numbers = options.defines.iter().map(|(name, value)| (name.clone(), value.to_string()));
        let mut text = String::new();
        for (name, body) in options.macros.iter().cloned().chain(numbers) {
            if !is_name(&name) {
                return Err(Diagnostic::error(format!("`{name}` is no name for a parameter or a macro")).into());
            }
            text += &format!("`define {name} {body} \n");
        }
        Ok(text)
    }

    /// Verilog that includes each file. Yosys reads it where it lies if it can, and so finds what lies beside it.
    fn includes(&mut self, inputs: &[Input]) -> Result<String> {
        let mut text = String::new();
        for input in inputs {
            let is_as_on_disk = |path: &&Path| path.is_file() && fs::read(path).is_ok_and(|bytes| bytes == input.bytes);
            let is_quotable = |name: &&str| !name.contains(['"', '\\', '\n', '\r']);
            let name = match input.path.as_deref().filter(is_as_on_disk).and_then(Path::to_str).filter(is_quotable) {
                Some(name) => name.to_owned(),
                None => {
                    let copy = self.write(&format!("copy{}.v", self.stand_ins.len()), &input.bytes)?;
                    self.stand_ins.push((copy.clone(), input.name.clone()));
                    copy
                }
            };
            text += &format!("`include \"{name}\"\n");
        }
        Ok(text)
    }

    fn folder(&mut self, folder: &Path) -> Result<String> {
        if let Some(word) = as_word(&Path::new(".").join(folder)) {
            return Ok(word);
        }
        let link = self.own(&format!("folder{}.d", self.stand_ins.len()));
        std::path::absolute(folder).and_then(|folder| link_folder(&folder, &link)).map_err(|cause| {
            Diagnostic::error(format!("Yosys cannot be given the folder {}: {cause}", folder.display()))
        })?;
        self.stand_ins.push((link.clone(), folder.display().to_string()));
        Ok(link)
    }

    /// Gives what Yosys has printed.
    fn execute(&mut self, script: &str) -> Result<String> {
        let Job { program, context, .. } = self.job;
        let script = self.write("script.ys", script)?;
        if context.identify(script.as_ref()).is_none() {
            return Err(Diagnostic::error("Yosys reads the disk, but this task has only the files it was given").into());
        }
        context.check()?;
        let cannot = |cause| cannot_run(program, &cause);
        let log = Capture::new().map_err(cannot)?;
        let mut command = Command::new(program);
        command.args(["-q", "-E", &self.own("read.txt"), "-s", &script]);
        command.stdout(log.stream().map_err(cannot)?).stderr(log.stream().map_err(cannot)?);
        let status = self.workplace.run(&mut command, Duration::ZERO, context).map_err(cannot)?;
        context.check()?;
        let status = status.ok_or(Interruption::TimeLimit)?;
        let log = self.with_users_names(log.into_text().map_err(cannot)?);
        if !status.success() {
            let message = match log.lines().find(|line| line.contains("ERROR: ")) {
                Some(line) => format!("Yosys: {}", line.replacen("ERROR: ", "", 1)),
                None => format!("Yosys ended with {status}{}", last_words(&log)),
            };
            return Err(Diagnostic::error(message).into());
        }
        self.note_what_was_read()?;
        Ok(log)
    }

    fn with_users_names(&self, text: String) -> String {
        self.stand_ins.iter().fold(text, |text, (stand_in, name)| text.replace(stand_in, name))
    }

    /// Opens each file that Yosys has read, since the context keeps the list of what must not be overwritten.
    fn note_what_was_read(&self) -> Result<()> {
        // It is a rule for Make: names between spaces, in which a space has a backslash before it.
        let rule = self.workplace.read("read.txt").replace("\\ ", "\0");
        let names = rule.trim_end().split(' ').map(|name| PathBuf::from(name.replace('\0', " ")));
        let own_folder = self.job.context.identify(&self.workplace.path("script.ys"));
        let own_folder = own_folder.as_deref().and_then(Path::parent);
        for path in names.filter_map(|name| self.job.context.identify(&name)) {
            if path.parent() != own_folder {
                self.job.context.open(&path)?;
            }
        }
        Ok(())
    }
}

#[cfg(unix)]
fn link_folder(folder: &Path, link: &str) -> io::Result<()> {
    std::os::unix::fs::symlink(folder, link)
}

#[cfg(not(unix))]
fn link_folder(_: &Path, _: &str) -> io::Result<()> {
    Err(io::Error::other("its name has a space or a sign"))
}
