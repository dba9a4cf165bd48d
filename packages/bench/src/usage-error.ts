/** A mistake in what the user gave the command. Its message is shown with no stack trace. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
