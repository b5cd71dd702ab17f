/** The embedded calculi, and the command that some tests run, must match the source that is being tested. */
export async function setup() {
  await import("../scripts/ready.js");
}
