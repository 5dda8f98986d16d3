// The JSON of polls, as src/Node/Application/Polls/PollBodies.cs gives it.

type PollStage = "open" | "finishing" | "ended";

interface PollFacts {
  stage: PollStage;
  winners: number;
  questions_per_voter: number;
  seed_hash: string;
  seed: string | null;
}

interface Turnout extends PollFacts { joined: number; voters: number; finished: number; votes: number; drawn: number }
interface Run { poll?: Turnout | null }

interface PollStanding {
  item: string;
  rank: number;
  best_rank: number;
  worst_rank: number;
  probability: number;
  wins: number;
  comparisons: number;
}

interface PollResult {
  winners: string[];
  voters: number;
  answers: number;
  shortfall: string | null;
  guarantee: { caveats: Caveat[]; conditions: Caveat[] };
  leaderboard: { items: PollStanding[] };
}

interface Ballot extends PollFacts {
  name: string;
  status: string;
  items: { name: string; has_picture: boolean }[];
  result: PollResult | null;
}

interface PollLink { id: string; vote_url: string; notices: Caveat[]; qr_code: string }
interface PollQuestion { id: string; first: string; second: string; first_text?: string; second_text?: string }
interface PollAnswer { id: string; winner: "first" | "second" | "tie" }
interface VoterProgress { stage: PollStage; number: number; votes: number }

/** Gives an item's picture as a data URL: "" while it loads, and null if it has none. */
type PictureOf = (item: string) => string | null;
