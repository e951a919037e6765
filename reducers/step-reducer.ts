// The reducer of every step (lib/features, lib/rounds). The job's variables say which.
import "../lib/features";
import { runStepReducer } from "../lib/task/step-task";

runStepReducer();
