/** A `postgres://` URL, which may hold a password that no message must show. */
export class ServerUrl {
  /** The URL without its password or parameters. */
  readonly label: string;
  private readonly secrets: string[];

  constructor(private readonly url: string) {
    const [, scheme, user = "", password = "", rest] =
      /^(.*?\/\/)(?:([^:@/]*)(?::(.*))?@(?!.*@[^=&]*$))?([^?]*)/s.exec(url)!;
    this.label = `${scheme}${user && `${user}@`}${rest}`;
    const given = [password, /[?&]password=([^&]*)/.exec(url)?.[1] ?? ""];
    this.secrets = given.flatMap((secret) => [secret, decoded(secret)]).filter(Boolean);
  }

  withoutPassword(text: string): string {
    return this.secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
  }

  /**
   * The URLs to try in turn. For PostgreSQL's own clients, `sslmode=prefer` and `allow` mean a second try with
   * the other choice of TLS, and no check of the certificate. The driver would insist on verified TLS.
   */
  candidates(): readonly [first: string, fallback?: string] {
    const [, base, search = ""] = /^([^?]*)(?:\?(.*))?$/s.exec(this.url)!;
    const parameters = new URLSearchParams(search);
    const hasTlsSettings = [...parameters.keys()].some((name) => name.startsWith("ssl"));
    const mode = hasTlsSettings ? parameters.getAll("sslmode").at(-1) : process.env.PGSSLMODE;
    if (mode !== "prefer" && mode !== "allow") return [this.url];

    const others = search.split("&").filter((pair) => !/^(?:$|sslmode=|uselibpqcompat=)/.test(pair));
    const withMode = (sslmode: string): string => `${base}?${[...others, `sslmode=${sslmode}`].join("&")}`;
    const [plain, tls] = [
      withMode("disable"),
      withMode(parameters.has("sslrootcert") ? "verify-full" : "no-verify"),
    ];
    return mode === "prefer" ? [tls, plain] : [plain, tls];
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
