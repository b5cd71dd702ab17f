import { expect, onTestFinished, test, vi } from "vitest";
import { defaultLimits } from "../../checker/limits.js";
import { Reader } from "../../checker/smt/reader.js";
import { Inbox } from "../../session/inbox.js";

test.each([
  ["a string", '(echo "', ') ""|;\n', '")'],
  ["a quoted symbol", "(assert |", ') ";\n', "|)"],
  ["a comment", "(exit ;", ') "|', "\r)"],
  ["a word", "(assert ", "x", ")"],
])("the reader scans %s in many pieces only twice", (_, start, middle, end) => {
  const feed = vi.spyOn(Reader.prototype, "feed");
  onTestFinished(() => feed.mockRestore());
  const inbox = new Inbox("test", defaultLimits);
  for (const piece of [start, ...Array<string>(100).fill(middle), end]) inbox.feed(piece);
  expect([inbox.take()?.kind, feed.mock.calls.length]).toEqual(["list", 2]);
});

test("a command is there as soon as its last bracket is, however the text is cut", () => {
  const commands = ['(echo "a"";|")', '; "|\n(assert |";|)', '(a"b"|c|;)\r\n)', "(exit)"];
  for (const size of [1, 2, 3, 5, 100]) {
    const inbox = new Inbox("test", defaultLimits);
    for (const command of commands) {
      for (let at = 0; at < command.length; at += size) inbox.feed(command.slice(at, at + size));
      expect([inbox.take()?.kind, inbox.take()]).toEqual(["list", undefined]);
    }
  }
});
