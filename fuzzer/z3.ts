/** z3, started when it is first asked. `close` must be called, as its threads keep the process alive. */
export class Z3 {
  #started: ReturnType<typeof import("z3-solver").init> | undefined;

  async check(script: string): Promise<"sat" | "unsat" | "unknown"> {
    const { Z3: api } = await (this.#started ??= import("z3-solver").then(({ init }) => init()));
    const config = api.mk_config();
    const context = api.mk_context(config);
    api.del_config(config);
    try {
      const solver = api.mk_simple_solver(context);
      api.solver_inc_ref(context, solver);
      // A bound on work rather than on time, so that a seed gives one result on every machine.
      const parameters = api.mk_params(context);
      api.params_inc_ref(context, parameters);
      api.params_set_uint(context, parameters, api.mk_string_symbol(context, "rlimit"), 5_000_000);
      api.solver_set_params(context, solver, parameters);
      api.solver_from_string(context, solver, script);
      if (Number(api.get_error_code(context)) !== 0) return "unknown";
      return (["unsat", "unknown", "sat"] as const)[Number(await api.solver_check(context, solver)) + 1];
    } finally {
      api.del_context(context);
    }
  }

  async close(): Promise<void> {
    if (this.#started === undefined) return;
    const { killThreads } = await import("z3-solver");
    await killThreads((await this.#started).em);
  }
}
