import { limitsFor } from "../../checker/limits.js";
import { Inbox } from "../../session/inbox.js";
import { type Reply, Session, type SessionOptions } from "../../session/session.js";

/** The replies to a script. The deadline only keeps a faulty search from hanging the tests. */
export function run(script: string, options: Partial<SessionOptions> = {}): Reply[] {
  const limits = limitsFor({ deadline: Date.now() + 20_000 });
  const inbox = new Inbox("test", limits);
  inbox.feed(script);
  inbox.end();
  return [...new Session({ limits, ...options }).replies(inbox)].filter(({ text }) => text !== undefined);
}

/** The interpolants of a script's last query. Any error is thrown. */
export function interpolantsOf(script: string, options: Partial<SessionOptions> = {}): readonly string[] {
  const replies = run(script, options);
  const failed = replies.find(({ error }) => error !== undefined);
  if (failed !== undefined) throw new Error(`${failed.error?.message}\n${script}`);
  return replies.findLast(({ interpolants }) => interpolants !== undefined)!.interpolants!;
}
