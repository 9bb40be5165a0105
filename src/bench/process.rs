//! Running and watching other processes. Their use of memory and processor is read from Linux's /proc.

use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use super::measure::Outcome;

/// Wall-clock milliseconds. Exit status 1 only means that a song has errors.
pub fn time(command: &mut Command) -> Outcome<f64> {
    let start = Instant::now();
    Running::start(command)?.wait()?;
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

/// Also the most megabytes that it held.
pub fn time_and_memory(command: &mut Command) -> Outcome<(f64, f64)> {
    let (mut running, start, mut peak) = (Running::start(command)?, Instant::now(), 0.0);
    while let Ok(so_far) = running.megabytes("VmHWM") {
        peak = so_far;
        thread::sleep(Duration::from_millis(2));
    }
    running.wait()?;
    Ok((start.elapsed().as_secs_f64() * 1000.0, peak))
}

pub fn output(command: &mut Command) -> Outcome<String> {
    let output = command
        .output()
        .map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    if !output.status.success() {
        return Err(format!(
            "{} failed: {}",
            command.get_program().display(),
            String::from_utf8_lossy(&output.stderr)
        )
        .into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Killed when dropped.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Outcome<Self> {
        let child = command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn();
        Ok(Self(child.map_err(|error| {
            format!("{}: {error}", command.get_program().display())
        })?))
    }

    pub fn wait(&mut self) -> Outcome {
        match self.0.wait()? {
            status if matches!(status.code(), Some(0 | 1)) => Ok(()),
            status => Err(format!("a program ended with {status}").into()),
        }
    }

    /// `field` is `VmRSS` for now, or `VmHWM` for the most so far.
    pub fn megabytes(&self, field: &str) -> Outcome<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0.id()))?;
        let kilobytes = status
            .lines()
            .find(|line| line.starts_with(field))
            .and_then(|line| line.split_whitespace().nth(1));
        Ok(kilobytes.ok_or("the program has ended")?.parse::<f64>()? / 1024.0)
    }

    pub fn processor_seconds(&self) -> Outcome<f64> {
        const TICKS_A_SECOND: f64 = 100.0;
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.0.id()))?;
        let user_and_system = stat
            .rsplit(')')
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .skip(11)
            .take(2);
        Ok(user_and_system
            .map(str::parse::<f64>)
            .sum::<Result<f64, _>>()?
            / TICKS_A_SECOND)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}
