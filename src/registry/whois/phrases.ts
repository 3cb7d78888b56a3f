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
      "too (?:many|fast|frequent(?:ly)?|short|busy)|slow down|go away",
      `wait ${gap(2)}(?:seconds?|minutes?|moment|while)|try ${gap(3)}(?:later|again)`,
      "(?:error|you are|been|being) (?:throttled|rate ?limited)$",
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
      "(?:internal|server|database|system|backend|connection) (?:server )?(?:attempt )?(?:error|failure|failed)|timed out|timeout",
      "(?:service|server|database|system|temporarily|currently) (?:is )?(?:unavailable|not available|down|offline)",
      "(?:under|for|scheduled) maintenance|(?:cannot|could not|unable to|failed to) (?:connect|process|query)",
    ),
  ],
  [
    "unreadable",
    anywhere(
      "(?:tld|zone|extension|suffix) (?:is )?not (?:supported|served|managed|found)|not authoritative|unsupported",
      "no whois (?:server|service)|(?:whois|service|server) (?:\\S+ ){0,3}(?:retired|discontinued|shut down|no longer)",
      "(?:not|no longer) (?:hosted|handled|served|managed|operated) (?:by|on|at|here)|^(?:error )?404",
      "invalid (?:input|domain|name|characters?|request|syntax|pattern|tld)|(?:domain|name|status) (?:is )?invalid",
    ),
  ],
];

const SUBJECT_WORDS = [
  "error|sorry|but|status|message|result|whois|\\d+",
  "the|this|that|your|above|requested|queried|searched|specified|you|for",
  "domain|name|object|records?|data|entry|query",
].join("|");
const SUBJECT = `(?:(?:${SUBJECT_WORDS}) ){0,8}`;
const THE_NAME = "(?:(?:the|this|requested|domain|name|status|\\d+) ){0,6}";
const THING = "(?:match(?:es)?|entry|entries|records?|objects?|data|domains?|information|results?)";
const WHERE = "(?: domain){0,2}(?: (?:for|in|on|about|to|at|with|matching)(?: \\S+){1,10})?";

/** The whole sentence must be the verdict: a subject, a denial, and at most where it was looked for. */
export const NOT_FOUND = whole(
  `${SUBJECT}(?:is |was |has |could )?not (?:been |be |yet |currently )?(?:found|registered|known)${WHERE}`,
  `${SUBJECT}(?:does not|doesn t|do not) exist${WHERE}`,
  `${SUBJECT}(?:there (?:is|are) )?no (?:matching |such |domain )?${THING} (?:was |were )?(?:found|available about|matching domain found)(?: domain| name)*${WHERE}`,
  `${SUBJECT}(?:no (?:match(?:es)?|found|such domain|entries|matching ${THING})|nothing found)${WHERE}`,
  `${THE_NAME}(?:is )?(?:available|free)(?: for (?:registration|purchase))?(?: no match for(?: domain)+)?`,
  `${THE_NAME}can be registered`,
  "the queried object does not exist(?: \\S+){0,20}",
  "there is no information available on the domain consulted|domain unknown|this query returned 0 objects",
  `we do not have an entry${WHERE}|invalid query or domain name not known${WHERE}`,
  `(?:el )?dominio (?:domain )?no (?:se encuentra registrado|existe|registrado|encontrado)(?: en(?: \\S+){1,4})?`,
  "(?:le )?(?:nom de )?domaine (?:domain )?(?:non trouve|introuvable|inconnu|n existe pas)",
);

export const RESERVED = anywhere(
  "^(?:registry )?(?:reserved|restricted|prohibited)(?:$| (?:by|for|domain|name|word|string|restricted))",
  `(?:domain|name|string|label|word) ${gap(4)}(?:is|has been|was) ${gap(3)}(?:reserved|restricted|blocked|prohibited|banned)`,
  "(?:domain|name) (?:reserved|blocked)|reserved (?:domain|name|word|list)|usage restrictions",
  `(?:not available|unavailable|not open|excluded) (?:for|from) ${gap(2)}registration|can ?not be registered`,
  "(?:premium|platinum) (?:domain|name) (?:name )?is available",
);

/** A status that keeps a name from being registered, when the name has no record. */
export const RESERVED_STATUS =
  /^(?:\w+ )?(?:reserved|restricted|blocked)\b|^(?:prohibited|unassignable|geographic|unavailable|not open|not allowed|forbidden)\b/;

/** A status that only a registered name has, beside the standard ones. */
export const TAKEN_STATUS = anywhere(
  "(?<!not )registered|active|acti[fv]o?|connect(?:ed)?|delegated|live|busy|taken|published|in use|not available",
  "lock(?:ed)?|hold|expired|suspended|deactivated|frozen|failed|grace|withdrawn",
);
