// What registries call each fact, as the keys of fields.ts. Whole keys only: "option expiration date",
// "free-date" and "redemption expiry" are dates too, and none of them is the expiry.

const anyOf = (...patterns: string[]) => new RegExp(`^(?:${patterns.join("|")})$`);

const OF_RECORD = "(?:domain(?:name|record)?|record|registry)?";
const WHEN = "(?:date|time)?(?:on|at)?(?:utc|gmt|[dj]{2}mm[ya]{4}|yyyymmdd)?";

export const LABELS = {
  name: anyOf(
    "(?:complete)?domain(?:name)?(?:ace|ascii|punycode|idn|utf)?|ascii|query",
    "nomdedomaine|domaine|(?:nombrede)?dominio|ドメイン名|도메인이름",
  ),
  status: anyOf(
    "(?:domain(?:name)?|registration|registry|query|epp)?(?:status|state)(?:es)?|domaintype|flags",
    "statut|etat|estado|estatus(?:deldominio)?|状態",
  ),
  createdAt: anyOf(
    `${OF_RECORD}(?:date)?(?:first|original)?(?:created?|creation|registered|registration|activated|activation)${WHEN}`,
    `${OF_RECORD}(?:commencement|assigned|connected|reg)${WHEN}`,
    "datedecreation|fechade(?:creacion|registro|activacion)|登録年月日|등록일",
  ),
  changedAt: anyOf(
    `${OF_RECORD}(?:date)?(?:last)?(?:updated?|modified|modification|changed|edited)${WHEN}`,
    "dernieremodification|ultimaactualizacion|最終更新",
  ),
  expiresAt: anyOf(
    `${OF_RECORD}(?:date|registration)?(?:will)?(?:exp|expire[sd]?|expiry|expiration|renewal|billeduntil)${WHEN}`,
    `paidtill|valid(?:ity|until|to|till|through|date)${WHEN}`,
    "datedexpiration|fecha(?:de)?(?:vencimiento|expiracion|corte)|ablaufdatum|有効期限|사용종료일",
  ),
  registrarExpiresAt: anyOf("registrar(?:registration)?expir(?:y|ation)date"),
  registrar: anyOf(
    "(?:sponsoring|current|domain)?registr?ar(?:name|organi[sz]ation)?",
    "authorizedagency|registrationserviceprovider|registradopor|registeredby",
  ),
  /** Means whatever the heading above it means. */
  plainName: anyOf("name|organi[sz]ation(?:name)?"),
  holder: anyOf("(?:domain)?(?:registrant|holder|owner)(?:contact)?(?:name|organi[sz]ation|c)?|titular|org"),
  nameserver: anyOf(
    "(?:domain)?n(?:ame)?servers?(?:information|db|inthelistedorder|inlistedorder)?",
    "(?:domain|dns|primary|secondary)servers?(?:inlistedorder)?|(?:primary|secondary)?ns(?:name)?|dns|hostname",
    "serveurs?(?:dns|denoms?)|servidore?s?denombres?dedominio|ネームサーバ",
  ),
  dnssec: anyOf("dnssec(?:signed|status)?|(?:domain)?signed"),
  signingKey: anyOf("ds(?:data|record|rdata)?|dnskey|keyset|signingkey|dnssecdsdata"),
  abuseEmail: anyOf("(?:registrar)?abuse(?:contact)?(?:email|mailbox)"),
  abusePhone: anyOf("(?:registrar)?abuse(?:contact)?phone"),
};

/** A paragraph with one of these is about a contact or a set of servers, which have dates and statuses of their own. */
export const OTHER_OBJECT = anyOf("nichdl(?:br)?|contact(?:id)?|idcontact|person(?:name)?|role|nsset|keyset|anonymous");

/** Part of a label whose value the holder chose, or that only a record has. A "not found" there is no verdict. */
export const RECORD_PART = /^(?:name|descr|address)$|registrant|holder|owner|contact$|organi[sz]ation|nameservers?$/;

/** Beside one of these, "State" is part of an address. */
export const ADDRESS = anyOf("city|street(?:address)?|postalcode|zip(?:code)?");

/** Under this heading, a date is that of the reply. */
export const OTHER_HEADING = anyOf("whois(?:server)?");
