interface Link<Job> {
  readonly job: Job;
  previous: Link<Job> | undefined;
  next: Link<Job> | undefined;
}

/**
 * Jobs in the order in which they were added, which can also be found by process id. A `Map` would do, but one that
 * keeps filling and emptying is rebuilt every few jobs, and its discarded tables keep finished jobs from being collected.
 */
export class JobList<Job extends { readonly pid: number }> {
  size = 0;
  private readonly byPid: (Link<Job> | undefined)[] = [];
  private oldest: Link<Job> | undefined = undefined;
  private newest: Link<Job> | undefined = undefined;

  get first(): Job | undefined {
    return this.oldest?.job;
  }

  get(pid: number): Job | undefined {
    return pid < this.byPid.length ? this.byPid[pid]?.job : undefined;
  }

  /** Does nothing if its process id is in the list. */
  add(job: Job): void {
    if (this.get(job.pid) !== undefined) return;
    const link = { job, previous: this.newest, next: undefined };
    if (this.newest) this.newest.next = link;
    else this.oldest = link;
    this.newest = link;
    this.byPid[job.pid] = link;
    this.size++;
  }

  /** Says whether the job was in the list. */
  delete(job: Job): boolean {
    const link = job.pid < this.byPid.length ? this.byPid[job.pid] : undefined;
    if (link?.job !== job) return false;
    const { previous, next } = link;
    if (previous) previous.next = next;
    else this.oldest = next;
    if (next) next.previous = previous;
    else this.newest = previous;
    // A link that has grown old would otherwise keep all later ones alive until a full collection.
    link.previous = link.next = this.byPid[job.pid] = undefined;
    this.size--;
    return true;
  }

  /** A copy, oldest first, so that a loop over it may change the list. */
  values(): Job[] {
    const jobs: Job[] = [];
    for (let link = this.oldest; link; link = link.next) jobs.push(link.job);
    return jobs;
  }
}
