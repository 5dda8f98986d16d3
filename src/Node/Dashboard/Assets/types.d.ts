// The shapes that the scripts' JSDoc comments name. Editors and `tsc -p jsconfig.json` check them; the build does not need them.

type Child = Node | string | number | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | null | undefined | ((event: Event & { target: HTMLFormElement }) => unknown)>;
type Tone = "good" | "warn" | "bad" | "busy" | "plain";
type Point = [x: number, y: number];
type Column<T> = [title: Child, cell: (row: T) => Child, className?: string];

interface PageContext { signal: AbortSignal; render(): void }
interface AppContext extends PageContext { cluster: Live<Cluster> }
type View = () => Child;
type Route = [pattern: RegExp, open: (page: AppContext, ...captured: string[]) => View];
type Refusal = Error & { status: number; problem?: any };
interface Live<T> { value?: T; error?: Refusal; refresh(): void }
interface Query { search: string; limit: number; scale: string }
interface Scale { title: string; centre: number; unit: number; digits: number }
interface Bar { label: Child; value: number; figures: string[]; tone?: string; range?: [number, number]; mark?: number; says?: string }

interface Accounts { read: number; learning: number; sampling: number; unused: number; skipped: number }
interface Caveat { code: string; text: string }
interface Sample { number: number; item: string }

/** What the dashboard and the report both know of a run. */
interface Outcome {
  asking?: Asking | null;
  status: string;
  source: string;
  method: string;
  seed: string;
  count: number | null;
  budget: number | null;
  sample_count: number;
  comparisons: Accounts;
  item_count: number;
  epoch_items: number;
  cut_attempts: number;
  guarantee?: { caveats: Caveat[]; conditions: Caveat[] };
  cost_per_sample: number | null;
  predicted_cost_per_sample: number | null;
}

interface Asking {
  distinct: boolean;
  both_orders: boolean;
  questions_out: number;
  put_again: number;
  lean: { share: number; low: number; high: number } | null;
  shortfall: string | null;
}

interface Run extends Outcome {
  id: string;
  name: string;
  created_at: string;
  paused: string | null;
  reading?: string[];
  warnings?: string[];
  phase: "warm_up" | "sampling";
  epoch: number;
  lanes: number;
  node: string;
  waiting_for: string[];
  backlog: number;
  block_size: number;
  closed: boolean;
  feeds: {
    source: string;
    malformed: number;
    last_malformed: string | null;
    doubtful: number;
    last_warning: string | null;
    lost: number;
    problem: string | null;
  }[];
  publish: { subject: string; problem: string | null } | null;
}

interface Row {
  item: string;
  rank: number;
  best_rank: number;
  worst_rank: number;
  log_strength: number;
  se: number | null;
  probability: number;
  comparisons: number;
  samples: number;
  group: number;
  marks: string[];
}

interface Threshold { value: number; items: number; expected_samples: number }
interface Edge { from: number; to: number; comparisons: number }
interface Graph { links: number; nodes: { item: string; probability: number }[]; edges: Edge[] }

/** What a leaderboard's card shows. Its rows are the first of those that match the search. */
interface Standings {
  item_count: number;
  comparisons: number;
  converged: boolean;
  prior: number;
  exact_errors: boolean;
  matches: number;
  rows: Row[];
  unsampled?: boolean;
}

interface Insight extends Standings {
  final: boolean;
  floor: number | null;
  bottlenecks: string[];
  unlinked: string[];
  unbeaten: string[];
  min_comparisons: Threshold[];
  model: { violated: boolean; misfit: number } | null;
  frequencies: { item: string | null; first_rank: number; last_rank: number; probability: number; samples: number }[];
  graph: Graph;
}

interface Member { address: string; status: string; blocks_done: number; workers: number; url: string | null; at?: string }
interface Failover { run: string; from: string; to: string; at: string }

interface Cluster {
  self: string;
  problem: string | null;
  members: Member[];
  departed: { address: string; graceful: boolean; at: string }[];
  failovers: Failover[];
}
