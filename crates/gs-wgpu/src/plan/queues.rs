//! The jobs of one dispatch, sorted into queues so that no two workgroups write to one block.

use gs::Block;
use shaders::Kernel;

use crate::batch::Batch;
use crate::records::Job;

/// The most jobs in a queue. llvmpipe silently ends all loops once they have gone round 65,535
/// times in all, and a job can take 16 lanes' turns to find and some 50 more to shade.
pub(super) const MAX_QUEUE: usize = 512;

#[derive(Debug)]
pub(super) struct Queues {
    /// For each block, the index of the queue that writes to it.
    owners: Vec<Option<u16>>,
    queues: Vec<Queue>,
    jobs: usize,
}

#[derive(Debug, Default)]
struct Queue {
    blocks: Vec<Block>,
    jobs: Vec<Job>,
}

impl Default for Queues {
    fn default() -> Self {
        Self { owners: vec![None; Block::COUNT], queues: Vec::new(), jobs: 0 }
    }
}

impl Queues {
    pub(super) fn jobs(&self) -> usize {
        self.jobs
    }

    pub(super) fn writes(&self, block: Block) -> bool {
        self.owner(block).is_some()
    }

    /// Adds a job after all others that write to either of `blocks`, unless their queue is full.
    #[must_use]
    pub(super) fn push(&mut self, blocks: [Block; 2], job: Job) -> bool {
        let index = match blocks.map(|block| self.owner(block)) {
            [None, None] => {
                self.queues.push(Queue::default());
                self.queues.len() - 1
            }
            [Some(one), Some(other)] if one != other => {
                if self.queues[one].jobs.len() + self.queues[other].jobs.len() >= MAX_QUEUE {
                    return false;
                }
                // They share no block so far, so one may simply follow the other.
                let Queue { blocks, jobs } = std::mem::take(&mut self.queues[other]);
                self.queues[one].jobs.extend(jobs);
                blocks.into_iter().for_each(|block| self.assign(block, one));
                one
            }
            [Some(index), _] | [_, Some(index)] => index,
        };
        if self.queues[index].jobs.len() >= MAX_QUEUE {
            return false;
        }
        blocks.into_iter().for_each(|block| self.assign(block, index));
        self.queues[index].jobs.push(job);
        self.jobs += 1;
        true
    }

    /// Moves all jobs to a dispatch of `kernel`, and tells of each block that they write to.
    pub(super) fn dispatch(
        &mut self,
        kernel: Kernel,
        batch: &mut Batch,
        mut written: impl FnMut(Block),
    ) {
        for &block in self.queues.iter().flat_map(|queue| &queue.blocks) {
            self.owners[usize::from(block.0)] = None;
            written(block);
        }
        batch.dispatch(kernel, self.queues.drain(..).map(|queue| queue.jobs));
        self.jobs = 0;
    }

    fn owner(&self, block: Block) -> Option<usize> {
        self.owners[usize::from(block.0)].map(usize::from)
    }

    /// Each queue began with a block that had none, so its index fits.
    fn assign(&mut self, block: Block, index: usize) {
        if self.owners[usize::from(block.0)].replace(index as u16) != Some(index as u16) {
            self.queues[index].blocks.push(block);
        }
    }
}
