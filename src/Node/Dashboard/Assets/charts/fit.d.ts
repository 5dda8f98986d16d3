// What a page knows of a fit, beyond the leaderboard.

interface Term { term: string; estimate: number | null; lower: number | null; upper: number | null }
interface Move { term: string; log_strength: number | null; ranks: number }
interface MovedRow extends Row { moved?: Move[] }

interface Drift {
  p_value: number | null;
  tested: number;
  items: { item: string; change: number; p_value: number }[];
}

interface Board {
  value: string | null;
  item_count: number;
  comparisons: number;
  converged: boolean;
  prior: number;
  exact_errors: boolean;
  rows: MovedRow[];
  terms: Term[];
  tie_chance: number;
  notes: string[];
}

interface ReportFit {
  scale: string;
  estimates_samples: boolean;
  choices: string[];
  board: Board;
  by: { column: string; slices: Board[] } | null;
  drift: Drift | null;
}
