// Runs solver mode on the samples, so that V8 compiles the code that small problems need, and saves the bytecode.
// scripts/build.js bundles this file, and runs it in the project's root.
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { loadSolverMode } from "../cli/precompiled.js";

const { solverMode, saveBytecode } = loadSolverMode(pathToFileURL("dist/cli/"));
const samples = readdirSync("certificates/samples").filter((name) => name.endsWith(".smt2"));
for (const name of samples) await solverMode([`certificates/samples/${name}`]);
saveBytecode();
