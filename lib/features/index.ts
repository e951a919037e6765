// Every step, for the threads and tasks that are told only a step's name. Importing its file makes a step known.
import "../rounds/contract";
import "../rounds/large-star";
import "../rounds/resolve";
import "../rounds/settle-rest";
import "../rounds/small-star";
import "./entities";
import "./most-linked";
import "./plan";
import "./sizes";
import "./value-labels";
