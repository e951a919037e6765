// The mapper of every step (lib/features, lib/rounds). The job's variables say which.
import "../lib/features";
import { runStepMapper } from "../lib/task/step-task";

runStepMapper();
