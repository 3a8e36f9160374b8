// Uploads and local copies. A job is one transfer in one block, and an invocation gathers the
// pixels of one word.

@compute @workgroup_size(64)
fn transfer_blocks(
    @builtin(workgroup_id) workgroup: vec3u,
    @builtin(local_invocation_index) word: u32,
) {
    let blocks = queue(workgroup.x);
    for (var next = blocks.start; next < blocks.end; next++) {
        let job = jobs[next];
        transfer_word(transfers[job.item], corner(job), word);
    }
}

fn transfer_word(transfer: Transfer, block_corner: vec2u, word: u32) {
    let destination = unpack_buffer(transfer.destination);
    let psm = destination.psm;
    // A transfer's coordinates have 11 bits.
    let address = locate(destination, block_corner % 2048).word + word;
    var contents = memory[address];
    for (var part = 0u; part <= last_part(psm); part++) {
        // A pixel before the rectangle, or before this part of it, wraps round to a huge number.
        let offset = block_corner + pixel_in_block(psm, Unit(word, part)) - transfer.origin;
        let backwards = (vec2(transfer.copy) & vec2(2u, 4u)) != vec2(0u);
        let turn = select(offset, transfer.size - 1 - offset, backwards);
        let index = turn.y * transfer.size.x + turn.x - transfer.first;
        if all(offset < transfer.size) && index < transfer.count {
            let shift = shift_of_part(psm, part);
            let value = incoming(transfer, offset, index);
            contents = merge(contents, value << shift, transfer.mask << shift);
        }
    }
    memory[address] = contents;
}

// The value for the pixel at `offset` in the rectangle, in the low bits.
fn incoming(transfer: Transfer, offset: vec2u, index: u32) -> u32 {
    if transfer.copy != 0 {
        let source = unpack_buffer(transfer.source);
        return read_pixel(locate(source, (transfer.source_origin + offset) % 2048));
    }
    // Upload data is one unbroken stream, so a 24-bit pixel can straddle two words.
    let size = pixel_bits(unpack_buffer(transfer.destination).psm);
    let word = transfer.data + index * size / 32;
    let shift = index * size % 32;
    var value = stream[word] >> shift;
    if shift + size > 32 {
        value |= stream[word + 1] << (32 - shift);
    }
    return value;
}

// Sets blocks aside, for a copy or a primitive that must read them before they are written.
@compute @workgroup_size(64)
fn snapshot_blocks(
    @builtin(workgroup_id) workgroup: vec3u,
    @builtin(local_invocation_index) word: u32,
) {
    let address = jobs[queue(workgroup.x).start].item * BLOCK_WORDS + word;
    memory[MEMORY_WORDS + address] = memory[address];
}
