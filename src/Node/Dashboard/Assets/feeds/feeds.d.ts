// What the API says of a feed.

type FlowState = "flowing" | "waiting" | "stalled" | "paused" | "ended";

interface Flow {
  state: FlowState;
  reason: string | null;
  text: string;
  advice: string | null;
  votes_per_minute: number;
  last_vote_at: string | null;
  seconds_since_last_vote: number | null;
  next_sample: { votes: number; votes_expected: number; comes_in_blocks: boolean } | null;
}

interface Run { flow?: Flow | null }

interface Series { item: string; probabilities: (number | null)[] }

interface FeedHistory {
  items: string[];
  item_count: number;
  points: { at: string; votes: number }[];
  series: Series[];
}
