/** Thrown by a feature that declines, such as a rename that would not be safe. The user is shown the message. */
export class Refusal extends Error {}
