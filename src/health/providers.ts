import { getDomain } from "tldts";

/** Each pattern is matched against the end of a host name, from the start of a label. */
type ProviderTable = Record<string, string>;

const DNS_PROVIDERS: ProviderTable = {
  Akamai: "akam.net",
  "Amazon Route 53": "awsdns-\\d+.(com|net|org|co.uk)",
  "Azure DNS": "azure-dns.(com|net|org|info)",
  Bunny: "bunny.net",
  Cloudflare: "cloudflare.com|foundationdns.(com|net|org)",
  ClouDNS: "cloudns.net",
  deSEC: "desec.(io|org)",
  DigitalOcean: "digitalocean.com",
  "DNS Made Easy": "dnsmadeeasy.com",
  DNSimple: "dnsimple.com|dnsimple-edge.(com|net|org|io)",
  Gandi: "gandi.net",
  GoDaddy: "domaincontrol.com",
  Google: "googledomains.com|google.com",
  Hetzner: "hetzner.(com|de)|your-server.de|second-ns.(com|de)",
  Hostinger: "dns-parking.com",
  "Hurricane Electric": "he.net",
  IONOS: "ui-dns.(com|de|org|biz)",
  Linode: "linode.com",
  "Microsoft 365": "bdm.microsoftonline.com",
  Namecheap: "registrar-servers.com",
  "Network Solutions": "worldnic.com",
  NS1: "nsone.net",
  OVHcloud: "ovh.(net|ca)",
  Porkbun: "porkbun.com",
  Squarespace: "squarespacedns.com",
  UltraDNS: "ultradns.(com|net|org|biz|info|co.uk)",
  Vercel: "vercel-dns.com",
  Wix: "wixdns.net",
};

const MAIL_PROVIDERS: ProviderTable = {
  "Amazon SES": "inbound-smtp.[\\w-]+.amazonaws.com",
  Barracuda: "barracudanetworks.com",
  "Cisco Secure Email": "iphmx.com",
  "Cloudflare Email Routing": "mx.cloudflare.net",
  Fastmail: "messagingengine.com",
  Gandi: "gandi.net",
  GoDaddy: "secureserver.net",
  "Google Workspace": "google.com|googlemail.com",
  iCloud: "icloud.com",
  ImprovMX: "improvmx.com",
  IONOS: "ionos.(com|de|co.uk|fr|es)|kundenserver.de",
  Mailgun: "mailgun.org",
  "Microsoft 365": "protection.outlook.com|mx.microsoft",
  Migadu: "migadu.com",
  Mimecast: "mimecast.(com|co.za)",
  Namecheap: "registrar-servers.com|privateemail.com",
  OVHcloud: "ovh.(net|ca)",
  Proofpoint: "pphosted.com|ppe-hosted.com",
  Proton: "protonmail.ch",
  Rackspace: "emailsrvr.com",
  Tuta: "tutanota.de",
  Yandex: "yandex.(net|ru)",
  Zoho: "zoho.(com|eu|in|com.au)",
};

function namer(table: ProviderTable): (hosts: string[]) => string[] {
  const patterns = Object.entries(table).map(([name, ending]) => ({
    name,
    pattern: new RegExp(`(^|\\.)(${ending.replaceAll(".", "\\.")})$`),
  }));
  const nameOf = (host: string) => patterns.find(({ pattern }) => pattern.test(host))?.name ?? getDomain(host) ?? host;
  return (hosts) => [...new Set(hosts.map(nameOf))];
}

/** Who runs these name servers. A host that is in no table is named by its own domain. */
export const dnsProvidersOf: (nameservers: string[]) => string[] = namer(DNS_PROVIDERS);

export const mailProvidersOf: (mailServers: string[]) => string[] = namer(MAIL_PROVIDERS);
