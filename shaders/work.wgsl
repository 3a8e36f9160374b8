// What the host hands over. Its twins are the records of `gs-wgpu`.
//
// A workgroup takes one queue of jobs, in order. The host puts all jobs that write to a block in
// the same queue, and each of the 64 invocations only ever writes its own word of a block. So no
// two invocations share a word, and nothing needs an atomic or a barrier.
//
// Every loop tests its condition at the top. With a lone `break` at the bottom, Mesa 22's llvmpipe
// gives wrong results under GL when neighbouring invocations leave the loop at different times.

// One step for a workgroup: an item to apply, and where.
struct Job {
    item: u32,
    place: u32,
}

// The place of a job that covers one tile or block: its top left pixel.
fn corner(job: Job) -> vec2u {
    return vec2(job.place & 0xFFFF, job.place >> 16);
}

// A run of `jobs`.
struct Queue {
    start: u32,
    end: u32,
}

// The head of each workgroup's queue is stored among the jobs, from `first_queue` on.
fn queue(workgroup: u32) -> Queue {
    let head = jobs[dispatch.first_queue + workgroup];
    return Queue(head.item, head.place);
}

struct Dispatch {
    first_queue: u32,
}

// An upload or a local copy.
struct Transfer {
    // The top left pixel and the size of the rectangle written. It may reach past 2048.
    origin: vec2u,
    size: vec2u,
    destination: u32,
    // The rectangle's pixels that this transfer carries, counted row by row in its own order.
    first: u32,
    count: u32,
    // An upload's first word in `stream`.
    data: u32,
    // A copy's source.
    source_origin: vec2u,
    source: u32,
    // Bit 0 is set for a copy, bit 1 if that goes right to left, and bit 2 if it goes bottom up.
    copy: u32,
    // The bits of each pixel that are replaced.
    mask: u32,
}

@group(0) @binding(0) var<uniform> dispatch: Dispatch;
// Local memory, and after it as many words again for snapshots of its blocks.
@group(0) @binding(1) var<storage, read_write> memory: array<u32>;
// A ring of versions of the CLUT buffer, one for each load.
@group(0) @binding(2) var<storage, read_write> cluts: array<u32>;
@group(0) @binding(3) var<storage> jobs: array<Job>;
@group(0) @binding(4) var<storage> transfers: array<Transfer>;
// Upload data just as the GIF delivered it, and the registers of CLUT loads.
@group(0) @binding(5) var<storage> stream: array<u32>;
