import { seconds, sleep } from '../clock.ts';
import { MPI_ANY_TAG, MPI_THREAD_FUNNELED } from './abi.ts';
import { copiesOnHost } from './launcher.ts';
import type { Mpi } from './library.ts';
import type { Block } from './stable-memory.ts';

/** MPI counts in `int`, so a long payload goes in pieces. All but the last have the tag `MORE_FOLLOWS`. */
const PIECE_BYTES = 2 ** 24;
const MORE_FOLLOWS = 0;

/** While ranks wait for each other to begin or end. */
const MEETING_POLL_SECONDS = 200e-6;
/** Those that may turn on TCP even within one host. */
const NETWORK_VARIABLE = /^(UCX_TLS|FI_PROVIDER|MPIR_CVAR_NO_?LOCAL|MPICH_NO_?LOCAL)$/;

/** MPI goes on using the block until the request completes. */
interface Transfer {
  readonly block: Block;
  readonly length: number;
  /** Room for an `MPI_Request`. */
  readonly request: BigInt64Array;
}

/** `MPI_COMM_WORLD` as ordered, non-blocking delivery of byte strings. */
export class World {
  readonly rank: number;
  readonly size: number;
  private readonly mpi: Mpi;
  private readonly answer: Int32Array = new Int32Array(1);
  private readonly status: Int32Array;
  private readonly spareRequests: BigInt64Array[] = [];
  private sending: Transfer[] = [];
  private receiving: (Transfer & { readonly source: number; readonly tag: number }) | undefined;
  private readonly piecesBySource: Map<number, Buffer[]> = new Map();
  private readonly sentTo: Set<number> = new Set();
  private readonly heardFrom: Set<number> = new Set();
  /** Summed over all ranks, the number of pieces on their way. */
  private sentLessReceived: number = 0;

  constructor(mpi: Mpi) {
    this.mpi = mpi;
    this.status = new Int32Array(mpi.abi.status.length);
    // V8 has threads of its own, but only this one calls MPI.
    mpi.MPI_Init_thread(null, null, MPI_THREAD_FUNNELED, this.answer);
    mpi.MPI_Comm_set_errhandler(mpi.MPI_COMM_WORLD, mpi.MPI_ERRORS_RETURN);
    mpi.MPI_Comm_rank(mpi.MPI_COMM_WORLD, this.answer);
    this.rank = this.answer[0];
    mpi.MPI_Comm_size(mpi.MPI_COMM_WORLD, this.answer);
    this.size = this.answer[0];
  }

  /** A long payload moves only while both ends call MPI. */
  get isTransferring(): boolean {
    return this.sending.length > 0 || this.receiving !== undefined;
  }

  send(to: number, tag: number, payload: Buffer): void {
    for (let start = 0; start < payload.length; start += PIECE_BYTES) {
      const end = start + PIECE_BYTES;
      this.sendPiece(to, end < payload.length ? MORE_FOLLOWS : tag, payload.subarray(start, end));
    }
  }

  /** Taking any tag from any source, one message at a time, keeps each sender's order. */
  receive(): Buffer | undefined {
    for (;;) {
      this.receiving ??= this.startReceiving();
      if (this.receiving === undefined || !this.isComplete(this.receiving)) break;
      const { block, length, source, tag } = this.receiving;
      const bytes = Buffer.from(block.bytes.subarray(0, length));
      this.mpi.memory.release(block);
      this.receiving = undefined;
      this.sentLessReceived--;
      this.heardFrom.add(source);
      const earlier = this.piecesBySource.get(source);
      if (tag === MORE_FOLLOWS) this.piecesBySource.set(source, [...(earlier ?? []), bytes]);
      else return earlier && this.piecesBySource.delete(source) ? Buffer.concat([...earlier, bytes]) : bytes;
    }
    if (this.sending.length > 0) this.sending = this.sending.filter((transfer) => !this.isSent(transfer));
    return undefined;
  }

  /** Called by all ranks. Returns the value that each has given. */
  gatherFromAll(value: number): number[] {
    const own = new Float64Array(this.size);
    own[this.rank] = value;
    return Array.from(this.sumOverRanks(own, Infinity) ?? []);
  }

  /**
   * Called by all ranks, once none will send again. MPI may not be finalized while a message is on its way.
   *
   * Over TCP, MPICH 4.0 closes each connection that it has sent on with a handshake, and stops answering once its own
   * are closed, so a peer that comes later hangs. That cannot happen if every connection was used both ways, and no
   * rank answers a handshake before it has begun its own: hence the empty replies, and the pause.
   *
   * Returns false, with MPI still running, if some rank has not come within `patienceSeconds`.
   */
  finalize(patienceSeconds: number = Infinity): boolean {
    const endSeconds = seconds() + patienceSeconds;
    for (let unfinished = 1; unfinished > 0; ) {
      while (this.receive() !== undefined);
      for (const peer of this.heardFrom)
        if (!this.sentTo.has(peer)) this.sendPiece(peer, MORE_FOLLOWS, Buffer.alloc(0));
      const sums = this.sumOverRanks(Float64Array.of(this.sentLessReceived + this.sending.length), endSeconds);
      if (sums === undefined) return false;
      [unfinished] = sums;
    }
    const mayUseTcp =
      copiesOnHost() < this.size || Object.keys(process.env).some((name) => NETWORK_VARIABLE.test(name));
    if (mayUseTcp) sleep(this.mpi.abi.finalPauseSeconds);
    this.mpi.MPI_Finalize();
    return true;
  }

  /** Has the launcher end all ranks, whatever they are doing. */
  abort(status: number): void {
    this.mpi.MPI_Abort(this.mpi.MPI_COMM_WORLD, status);
  }

  /** Undefined if it has not ended by `endSeconds`. MPI's blocking form would spin, and could not be given up. */
  private sumOverRanks(own: Float64Array, endSeconds: number): Float64Array | undefined {
    const { mpi } = this;
    const terms = mpi.memory.take(own.byteLength);
    const transfer = this.newTransfer(own.byteLength);
    const { block, request } = transfer;
    terms.bytes.set(new Uint8Array(own.buffer));
    mpi.MPI_Iallreduce(
      terms.pointer,
      block.pointer,
      own.length,
      mpi.MPI_DOUBLE,
      mpi.MPI_SUM,
      mpi.MPI_COMM_WORLD,
      request,
    );
    while (!this.isComplete(transfer)) {
      if (seconds() > endSeconds) return undefined;
      sleep(MEETING_POLL_SECONDS);
    }
    const sums = new Float64Array(block.bytes.buffer.slice(0, own.byteLength));
    for (const used of [terms, block]) mpi.memory.release(used);
    return sums;
  }

  private sendPiece(to: number, tag: number, bytes: Buffer): void {
    const { mpi } = this;
    const transfer = this.newTransfer(bytes.length);
    transfer.block.bytes.set(bytes);
    mpi.MPI_Isend(transfer.block.pointer, bytes.length, mpi.MPI_BYTE, to, tag, mpi.MPI_COMM_WORLD, transfer.request);
    this.sentLessReceived++;
    this.sentTo.add(to);
    if (!this.isSent(transfer)) this.sending.push(transfer);
  }

  private startReceiving(): World['receiving'] {
    const { mpi, answer, status } = this;
    mpi.MPI_Iprobe(mpi.abi.anySource, MPI_ANY_TAG, mpi.MPI_COMM_WORLD, answer, status);
    if (answer[0] === 0) return undefined;
    const source = status[mpi.abi.status.source];
    const tag = status[mpi.abi.status.tag];
    mpi.MPI_Get_count(status, mpi.MPI_BYTE, answer);
    const { block, length, request } = this.newTransfer(answer[0]);
    mpi.MPI_Irecv(block.pointer, length, mpi.MPI_BYTE, source, tag, mpi.MPI_COMM_WORLD, request);
    return { block, length, request, source, tag };
  }

  private newTransfer(length: number): Transfer {
    return { block: this.mpi.memory.take(length), length, request: this.spareRequests.pop() ?? new BigInt64Array(1) };
  }

  private isSent(transfer: Transfer): boolean {
    if (!this.isComplete(transfer)) return false;
    this.mpi.memory.release(transfer.block);
    return true;
  }

  private isComplete({ request }: Transfer): boolean {
    this.mpi.MPI_Test(request, this.answer, this.status);
    if (this.answer[0] === 0) return false;
    this.spareRequests.push(request);
    return true;
  }
}
