/** A recursive computation that yields each of its recursive calls and is resumed with the call's result. */
export type Task<T> = Generator<Task<T>, T, T>;

/** Runs a task on an explicit stack, so that its depth is not bounded by the call stack. */
export function finish<T>(task: Task<T>): T {
  const callers: Task<T>[] = [];
  let current: Task<T> | undefined = task;
  let result: T | undefined;
  while (current !== undefined) {
    const step: IteratorResult<Task<T>, T> = current.next(result as T);
    if (step.done === true) {
      result = step.value;
      current = callers.pop();
    } else {
      callers.push(current);
      current = step.value;
    }
  }
  return result as T;
}
