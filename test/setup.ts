/** The embedded calculi must match the calculi and the kernel that are being tested. */
export async function setup() {
  await import("../scripts/embed-calculi.js");
}
