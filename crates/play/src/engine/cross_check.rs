//! Both backends in step, compared at the end of each frame and whenever memory is read.

use gs::{Backend, BackendError, Command, Memory};
use gs_soft::Soft;
use gs_wgpu::Gpu;

use super::Disagreement;
use super::blame::{Checkpoint, Inquiry, agree, count_draws};
use super::log::Log;

#[derive(Debug)]
pub(super) struct CrossCheck {
    soft: Soft,
    gpu: Gpu,
    /// Where they last agreed, and what they have been given since.
    checkpoint: Checkpoint,
    log: Log,
    /// Once they differ or the GPU fails, the software model carries on alone.
    verdict: Result<Option<Disagreement>, String>,
}

impl CrossCheck {
    pub(super) fn new(soft: Soft, gpu: Gpu) -> Self {
        let checkpoint = Checkpoint::start(&soft);
        Self { soft, gpu, checkpoint, log: Log::default(), verdict: Ok(None) }
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub(super) fn disagreement(&self) -> Option<&Disagreement> {
        self.verdict.as_ref().ok()?.as_ref()
    }

    fn compare(&mut self) {
        if !self.log.is_empty() {
            let log = std::mem::take(&mut self.log);
            self.verdict = self.judge(&log).map_err(|error| error.to_string());
        }
    }

    fn judge(&mut self, log: &Log) -> Result<Option<Disagreement>, BackendError> {
        self.gpu.whole_memory()?;
        if agree(&mut self.soft, &mut self.gpu)? {
            self.checkpoint.soft.clone_from(&self.soft);
            self.checkpoint.draws += count_draws(log.commands());
            return Ok(None);
        }
        let commands: Vec<_> = log.commands().collect();
        Inquiry::new(&self.checkpoint, self.soft.clone(), &mut self.gpu).blame(&commands).map(Some)
    }
}

impl Backend for CrossCheck {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
        self.gpu.load(memory);
        (self.checkpoint, self.log, self.verdict) =
            (Checkpoint::start(&self.soft), Log::default(), Ok(None));
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.soft.execute(command);
        if matches!(self.verdict, Ok(None)) {
            self.gpu.execute(command);
            self.log.push(command);
        }
        if self.log.is_full() {
            self.compare();
        }
    }

    /// The next frame is likely to clear the evidence away.
    fn end_frame(&mut self) {
        self.soft.end_frame();
        self.compare();
        self.checkpoint.frames += 1;
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.compare();
        self.verdict.as_ref().map_err(String::as_str)?;
        self.soft.memory()
    }
}
