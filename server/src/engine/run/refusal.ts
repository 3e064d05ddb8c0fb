/** Ends a run before anything is evaluated. */
export class Refusal {
  constructor(readonly text: string) {}
}
