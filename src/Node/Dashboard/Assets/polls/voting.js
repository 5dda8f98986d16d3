// A voter's part in a poll. An answer is kept in the browser from the tap until the node has stored it, and is sent as
// often as that takes: the node counts it once.
import { gallery } from "./pictures.js";
import { Refusal, call, kept, pollId } from "./voter-link.js";

const LOOK_MS = 2000;
const ALL = 100;
const CLOSED = 409;
const NOT_DEALT = 422;

export class Voting {
  /** @type {Ballot | undefined} */
  ballot;
  /** @type {VoterProgress | undefined} */
  progress;
  /** @type {PictureOf} */
  pictureOf = () => null;
  isOffline = false;
  /** Why this voter cannot go on. */
  refusal = "";
  /** Answers that reached the node only after the close. */
  tooLate = 0;

  /** @type {PollQuestion[]} */
  #dealt = [];
  #unsent = kept("unsent", /** @type {PollAnswer[]} */ ([]));
  #lookedAt = 0;
  #wake = () => {};
  #render;

  /** @param {() => void} render */
  constructor(render) {
    this.#render = render;
  }

  get unsentCount() {
    return this.#unsent.get().length;
  }

  /** Those still to answer. */
  get questions() {
    const answered = this.#unsent.get().map(answer => answer.id);
    return this.#dealt.filter(question => !answered.includes(question.id));
  }

  /** @param {PollAnswer} answer */
  answer(answer) {
    this.#unsent.set([...this.#unsent.get(), answer]);
    this.#render();
    this.#wake();
  }

  /** Keeps in step with the node until the poll has ended. */
  async run() {
    addEventListener("online", () => this.#wake());
    document.addEventListener("visibilitychange", () => this.#wake());
    while (!this.ballot?.result && !this.refusal) {
      try {
        await this.#send();

        // A page that nobody looks at would take questions that others could answer.
        const isDue = this.questions.length === 0 || Date.now() - this.#lookedAt >= LOOK_MS;
        if (!this.progress || (isDue && !document.hidden)) await this.#look();
        this.isOffline = false;
      } catch (error) {
        if (error instanceof Refusal) this.refusal = error.message;
        else this.isOffline = true;
      }
      this.#render();
      if (this.isOffline || this.unsentCount === 0) await this.#rest();
    }
  }

  #rest() {
    return new Promise(resolve => setTimeout((this.#wake = () => resolve(null)), LOOK_MS));
  }

  async #send() {
    const answers = this.#unsent.get();
    if (answers.length === 0) return;
    try {
      await call(`runs/${pollId}/answers`, { answers });
    } catch (error) {
      // After a store is restored from a backup, the node may not know these questions, and will deal others.
      if (!(error instanceof Refusal && [CLOSED, NOT_DEALT].includes(error.status))) throw error;
      if (error.status === CLOSED) this.tooLate += answers.length;
      this.#lookedAt = 0;
    }
    const isOpen = (/** @type {{ id: string }} */ { id }) => answers.every(sent => sent.id !== id);
    this.#dealt = this.#dealt.filter(isOpen);
    this.#unsent.set(this.#unsent.get().filter(isOpen));
  }

  async #look() {
    this.#lookedAt = Date.now();
    if (!this.ballot) await this.#readBallot();

    // To ask again would swap an overdue pair for another, just as the voter decides.
    const isDeciding = this.progress?.stage === "finishing" && this.questions.length > 0;
    if (!isDeciding) {
      const reply = await (await call(`runs/${pollId}/questions`, { count: ALL })).json();
      this.#dealt = reply.questions;
      this.progress = reply.voter;
    }
    if (isDeciding || this.progress?.stage === "ended") await this.#readBallot();
  }

  async #readBallot() {
    const ballot = await (await call(`polls/${pollId}`)).json();
    const load = async (/** @type {number} */ place) => (await call(`polls/${pollId}/pictures/${place}`)).blob();
    if (!this.ballot) this.pictureOf = gallery(ballot, load, this.#render);
    this.ballot = ballot;
  }
}
