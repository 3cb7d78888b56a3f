// What registries say, as the plain words of sentences.ts.
import type { Reason } from "../../lifecycle/status.ts";

const anywhere = (...patterns: string[]) => new RegExp(`\\b(?:${patterns.join("|")})\\b`);
const whole = (...patterns: string[]) => new RegExp(`^(?:${patterns.join("|")})$`);

/** Up to so many words of any kind. */
const gap = (words: number) => `(?:\\S+ ){0,${words}}`;

/** The server did not answer the question. The first that fits gives the reason. */
export const TROUBLES: [Reason, RegExp][] = [
  [
    "throttled",
    anywhere(
      `(?:limits?|quota|rate|maximum|queries|requests) ${gap(8)}(?:exceeded|reached)`,
      `(?:exceeded|exceeds|reached) ${gap(6)}(?:limits?|quota|rate|maximum|queries|requests)`,
      "too (?:many|fast|frequent(?:ly)?|busy)|interval (?:is )?too short|slow down|go away",
      `wait ${gap(2)}(?:seconds?|minutes?|moment|while)|try ${gap(3)}(?:later|again)`,
      "(?:^|(?:error|you are|been|being) )rate ?limited$|(?:error|you are|been|being) throttled$",
      "grace period of \\d+ seconds",
      "before (?:\\w+ ){0,2}(?:another|next) (?:query|enquiry|request)",
    ),
  ],
  [
    "refused",
    anywhere(
      "(?:access|request|permission|query|connection) (?:is |was |has been )?(?:denied|refused|rejected)",
      `(?:ip|address|client|you) ${gap(2)}(?:is |are |been )(?:blocked|banned|blacklisted)|address blocked`,
      `not allowed to connect|requests ${gap(3)}are not permitted`,
    ),
  ],
  [
    "serverError",
    anywhere(
      "(?:internal|server|database|system|backend|connection|lookup) (?:server )?(?:attempt )?(?:error|failure|failed)|timed out|timeout",
      "(?:service|server|database|system|temporarily|currently) (?:is )?(?:unavailable|not available|down|offline)",
      "(?:under|for|scheduled) maintenance|(?:cannot|could not|unable to|failed to) (?:connect|process|query)",
    ),
  ],
  [
    "unreadable",
    anywhere(
      "(?:tld|zone|extension|suffix) (?:is )?not (?:supported|served|managed|found)|not authoritative|unsupported",
      "no whois (?:server|service)|(?:whois|service|server) (?:\\S+ ){0,3}(?:retired|discontinued|shut down|no longer)",
      "(?:not|no longer) (?:hosted|handled|served|managed|operated) (?:by|on|at|here)|^(?:error )?(?:40\\d|50\\d)",
      "(?:invalid|illegal|wrong|malformed) (?:input|(?:top level )?domain|name|characters?|request|syntax|pattern|tld)",
      "(?:domain|name|status) (?:is )?(?:invalid|not valid|too (?:short|long))",
    ),
  ],
];

const SUBJECT_WORDS = [
  "error|sorry|but|status|message|result|whois|\\d+",
  "the|this|that|your|above|requested|queried|searched|specified|you|have|for",
  "domain|name|object|records?|data|entry|query|s",
].join("|");
const SUBJECT = `(?:(?:${SUBJECT_WORDS}) ){0,8}`;
const THE_NAME = "(?:(?:the|this|requested|domain|name|status|\\d+) ){0,6}";
const THING = "(?:match(?:es)?|entry|entries|records?|objects?|data|domains?|information|results?)";
/** A search ends on the name, the question or the register. "For this TLD" and "at this time" take the denial back. */
const SEARCHED =
  "(?:domain|name|query|request(?:ed)?|search(?:ed)?|criteria|object|sources?(?: s)?|database|db|registry|register|records|system|server|whois)";
const WHERE = `(?: domain){0,2}(?: (?:for|in|on|about|to|at|with|matching) ${gap(9)}${SEARCHED})?`;

const DENIALS = [
  `${SUBJECT}(?:is |was |has |could )?not (?:been |be |yet |currently )?(?:found|registered|known)${WHERE}`,
  `${SUBJECT}is not a registered ${gap(1)}domain(?: name)?`,
  `${SUBJECT}(?:does not|doesn t|do not) exist${WHERE}`,
  `${SUBJECT}(?:there (?:is|are) )?no (?:match(?:ing|ed)? |such |domain )?${THING} (?:was |were )?(?:found|available about|matching domain found)(?: domain| name)*${WHERE}`,
  `${SUBJECT}(?:no (?:match(?:es)?|found|such (?:domain|name|object)|entries|matching ${THING})|nothing found)${WHERE}`,
  `${THE_NAME}(?:is (?:currently |still )?)?(?:available|(?<= )free)(?: for (?:registration|purchase))?`,
  `${THE_NAME}can be registered`,
  "there is no information available on the domain consulted|domain unknown|this query returned 0 objects",
  `we do not have an entry${WHERE}|invalid query or domain name not known${WHERE}`,
  "(?:(?:el )?dominio |domain ){1,2}no (?:se encuentra registrado|existe|registrado|encontrado)(?: en(?: \\S+){1,4})?",
  "(?:le )?(?:nom de )?domaine (?:domain )?(?:non trouve|introuvable|inconnu|n existe pas)",
].join("|");

/** The whole sentence must be the verdict, said once or twice: a subject, a denial, and where it was looked for. */
export const NOT_FOUND = whole(
  `(?:${DENIALS})(?: (?:${DENIALS}|no match for))?`,
  // ICANN's form goes on with a reason, which must itself end in a denial.
  `the queried object does not exist ${gap(16)}not found`,
);

/** A denial that is about something else: another name, or another kind of object. */
export const ANOTHER_SUBJECT = /[\p{L}\d]\.\p{L}{2}|\b(?:name ?server|host|contact|(?:for|with) (?:\w+ )?registrar)\b/u;

export const RESERVED = anywhere(
  "^(?:registry )?(?:reserved|restricted|prohibited)(?:$| (?:by|for|domain|name|word|string|restricted))",
  `(?:domain|name|string|label|word) ${gap(8)}(?:is|has been|was) ${gap(3)}(?:reserved|restricted|blocked|prohibited|banned)`,
  "(?:domain|name) (?:reserved|blocked)|reserved (?:domain|name|word|list)|usage restrictions",
  `^reserved \\S+$|does not exist ${gap(3)}(?:reserved|blocked)|name collision|(?:domain|name) violates`,
  `(?:not available|unavailable|not open|excluded) (?:for|from) ${gap(2)}registration|can ?not be registered`,
  `(?:premium|platinum) (?:domain|name) (?:name )?is available|^${THE_NAME}is a premium`,
);

/** The name has lost its record, and the registry hands it out by auction or application before anyone may have it. */
export const BEING_RELEASED = anywhere(
  `^${THE_NAME}is ${gap(8)}(?:drop ?zone|auction(?:ed)?)`,
  "^release process (?:waiting|in progress|reserved)",
);

const HELD_BACK = [
  "r[ei][sz]erv(?:e[dr]|a[dt]|ier|ovan)\\S*|gereserveerd|зарезерв\\S+",
  "premium|auction|quarantined?|disputed|proceeding|pending|blocked|suspended",
].join("|");
const OF_TERMS = "\\b(?:rights|derechos|direitos|diritti|droits|https?|www|access|ip|you)\\b|права";

/** Too little to be a verdict, but enough to doubt a "not found": a hold said of the name, however the line goes on. */
export const NAME_IS_HELD = new RegExp(
  `^(?:th(?:e|is) )?(?:(?:domain|name) ){1,3}(?:is|has been) ${gap(3)}(?:${HELD_BACK})(?: |$)`,
);

/** The same, in a few bare words. */
export const HOLD_REMARK = whole(`(?!.*(?:${OF_TERMS}))${gap(6)}(?:${HELD_BACK})(?: \\S+){0,2}`);

/** A status that keeps a name from being registered, when the name has no record. */
export const RESERVED_STATUS =
  /^(?:\w+ )?(?:reserved|restricted|blocked)\b|\breserved$|^(?:prohibited|unassignable|geographic|unavailable|not open|not allowed|forbidden|disputed|pending registration)\b/;

/** A status that only a registered name has, beside the standard ones. */
export const TAKEN_STATUS = anywhere(
  "(?<!not )registered|active|acti[fv]o?|connect(?:ed)?|delegated|live|busy|taken|published|in use|not available",
  "lock(?:ed)?|hold|expired|suspended|deactivated|frozen|failed|grace|withdrawn",
);
