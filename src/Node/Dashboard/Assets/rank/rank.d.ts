// What the routes under /v1/files answer, and the page's own state.

/** Values by the name of their parameter. An empty one is not given, and one that repeats has a value a line. */
type Settings = Record<string, string>;

interface AdvicePart { text?: string; setting?: string; value?: string }
interface Remedy { parts: AdvicePart[]; apply: Settings | null }
interface Advice { place: string | null; cause: AdvicePart[]; remedies: Remedy[]; is_warning: boolean }

interface PreviewColumn {
  name: string;
  key: string;
  role: "unused" | "item" | "result" | "count" | "other";
  is_numeric: boolean;
  values: string[] | null;
}

interface FilePreview {
  columns: PreviewColumn[];
  rows: { cells: string[]; read_as: string[] | null }[];
  comparisons: string[];
  reading: Settings;
}

interface FileLeaderboard { fit: ReportFit; reading: Advice[]; notes: Advice[] }

interface FileForecast {
  can_sample: boolean;
  expected_samples: number;
  unlinked: string[];
  unbeaten: string[];
  min_comparisons: Threshold[];
  suggestions: Advice[];
}

interface Answer<T> {
  value?: T;
  error?: Refusal;
  /** The value and the error are still those of earlier settings. */
  isStale: boolean;
  want(query: string): void;
  retry(): void;
}

interface Choices {
  settings: Settings;
  change(changed: Settings): void;
}

interface KeptFile { id: string; file: File; at: number }
