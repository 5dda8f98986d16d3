// Made-up votes, for a visitor who has no file at hand.

const STRENGTHS = { Chocolate: 9, Vanilla: 7, Pistachio: 6, Strawberry: 5, Mango: 4, Lemon: 3, Mint: 2, Liquorice: 1 };
const SHOPS = ["Harbour", "Market", "Station"];
const VOTES = 6000;
const TIE_SHARE = 0.08;

export function exampleFile() {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const below = (/** @type {number} */ count) => Math.floor(random() * count);
  const flavours = Object.entries(STRENGTHS);

  const lines = ["left,right,winner,shop"];
  while (lines.length <= VOTES) {
    const [left, leftStrength] = flavours[below(flavours.length)];
    const [right, rightStrength] = flavours[below(flavours.length)];
    const winner = random() * (leftStrength + rightStrength) < leftStrength ? "left" : "right";
    const outcome = random() < TIE_SHARE ? "tie" : winner;
    if (left !== right) lines.push([left, right, outcome, SHOPS[below(SHOPS.length)]].join(","));
  }
  return new File([lines.join("\n")], "made-up-ice-cream-votes.csv");
}
