import { existsSync } from "node:fs";
import { createServer as createSecureServer } from "node:https";
import { createServer } from "node:net";
import { describe, expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, dog, must, put, textOf, trouble } from "../../support/sandbox.ts";
import {
  dogOnline,
  freePort,
  listen,
  LOOPBACK,
  REAL_SERVERS,
  serveHttp,
  serveProxy,
  serveWebDav,
} from "../../support/servers.ts";
import { inTerminal } from "../../support/terminal.ts";
import { differencesIn, putTree, putTrees, putZip, treeAt } from "../../support/trees.ts";

const USER_FILE = ".config/diffdog/config.json";
const FILES = { "a.txt": "1\n", "d/b.xml": "<r><a/></r>", "d/é #.txt": "2\n" };

describe.each(REAL_SERVERS)("$name", ({ scheme, serve, needs }) => {
  const served = needing(...needs);

  served("is compared with a directory, and copied from but never to", async () => {
    putTrees({ "a.txt": "9\n", "d/b.xml": "<r> <a/> </r>" }, FILES);
    const url = `${scheme}://${await serve("r")}/`;
    const online = async (args) => differencesIn(await dogOnline(`${args} --format json`));
    expect(await online(`l ${url}`)).toEqual({ "a.txt": "changed", "d/é #.txt": "right-only" });
    expect(await online(`dirs r/d ${url}d --mode quick --time-tolerance 0`)).toEqual({});
    expect(await dogOnline(`l ${url} --merge left-to-right --apply`)).toEqual(
      trouble(`${url}: a remote location is read-only`),
    );
    expect((await dogOnline(`l ${url} /mB --merge right-to-left --apply`)).status).toBe(0);
    expect(treeAt("l")).toEqual(FILES);
  });

  served("gives files and archives, and what is missing is never an empty side", async () => {
    await putZip("r/a.zip", FILES);
    putTrees(FILES, { "a.txt": "9\n" });
    const url = `${scheme}://${await serve("r")}`;
    expect((await dogOnline(`l/a.txt ${url}/a.txt`)).out).toContain("-1\n+9\n");
    expect((await dogOnline(`l ${url}/a.txt`)).out).toContain("--- l/a.txt\n");
    expect((await dogOnline(`l ${url}/a.zip`)).status).toBe(0);
    for (const args of [
      `-N l/a.txt ${url}/absent`,
      `dirs l ${url}/absent`,
      `dirs l ${url}/a.txt`,
      `l/a.txt ${url}/a.txt --merge left-to-right --apply`,
    ])
      expect(await dogOnline(args)).toMatchObject({
        status: 2,
        out: "",
        err: expect.stringMatching(/^diffdog: \w+:\/\/[^\n]+\n$/),
      });
  });

  served("takes credentials from the URL, the environment and .netrc, and prints none", async () => {
    putTrees({ a: "1" }, { a: "2" });
    const address = await serve("r", { user: "me", password: "s3 cr@t" });
    const run = (login, env) => dogOnline(`l ${scheme}://${login}${address}/ --patch --format json`, env);
    const refused = [
      await run(""),
      await run("me:s3wrong@"),
      await run("", { DIFFDOG_HOST: "localhost", DIFFDOG_USER: "me", DIFFDOG_PASSWORD: "s3 cr@t" }),
    ];
    const accepted = [await run("me:s3%20cr%40t@"), await run("me@", { DIFFDOG_PASSWORD: "s3 cr@t" })];
    put(
      ".netrc",
      `# mine\nmachine localhost login me password no\nmacdef x\nmachine ${LOOPBACK} password no\n\nmachine ${LOOPBACK}\n  login me\n  password "s3 cr@t"\n`,
    );
    accepted.push(await run(""));
    expect([...refused, ...accepted].map(({ status }) => status)).toEqual([2, 2, 2, 1, 1, 1]);
    expect(JSON.stringify([refused, accepted])).not.toContain("s3");
  });
});

needing("rclone", "tinyproxy")("the proxy comes from the environment or the user's settings", async () => {
  putTrees(FILES, FILES);
  const url = `http://${await serveWebDav("r")}/`;
  const proxy = await serveProxy("BasicAuth me s3cret");
  const requests = () =>
    existsSync(at("proxy.log")) ? (textOf("proxy.log").match(/Request .*PROPFIND/g)?.length ?? 0) : 0;
  const through = async (env) => {
    const before = requests();
    return [(await dogOnline(`l ${url} --retries 0`, env)).status, requests() > before];
  };
  expect(await through({ HTTP_PROXY: `http://me:s3cret@${proxy}` })).toEqual([0, true]);
  expect(await through({ HTTP_PROXY: `http://me:s3cret@${proxy}`, NO_PROXY: LOOPBACK })).toEqual([0, false]);
  expect(await through({ HTTP_PROXY: proxy })).toEqual([2, true]);
  put(USER_FILE, JSON.stringify({ proxies: { http: `me:s3cret@${proxy}` } }));
  expect(await through({})).toEqual([0, true]);
  expect(dog("config").out).toMatch(new RegExp(`^proxies.http +"${proxy}"`, "m"));
});

needing("openssl", "tinyproxy")("https checks the certificate, and tunnels through its proxy", async () => {
  must(
    "openssl",
    `req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:${LOOPBACK}`.split(
      " ",
    ),
  );
  const address = await listen(
    createSecureServer({ key: bytesOf("key"), cert: bytesOf("cert") }, (_, reply) => reply.end("1")),
  );
  const args = `${put("a", "1")} https://${address}/a --retries 0`;
  expect(await dogOnline(args)).toMatchObject({ status: 2, err: expect.stringContaining("certificate") });
  expect(
    (await dogOnline(args, { NODE_EXTRA_CA_CERTS: at("cert"), HTTPS_PROXY: await serveProxy() })).status,
  ).toBe(0);
  expect(textOf("proxy.log")).toContain(`CONNECT ${address}`);
});

test("a project's settings cannot choose a proxy", () => {
  put(".diffdog.json", `{"proxies": {"http": "http://${LOOPBACK}:1"}}`);
  expect(dog("config")).toMatchObject(
    trouble(`${at(".diffdog.json")}: proxies: can be set only in the user's own settings`),
  );
});

test("credentials follow a redirect on their own server, but not to another", async () => {
  const seen = {};
  const other = await serveHttp(({ headers }, reply) => {
    seen.other = headers.authorization;
    reply.end("1");
  });
  const home = await serveHttp(({ url, headers }, reply) => {
    seen[url] = headers.authorization;
    reply.writeHead(302, { location: url === "/first" ? "/second" : `http://${other}/` }).end();
  });
  expect((await dogOnline(`${put("a", "1")} http://me:pw@${home}/first`)).status).toBe(0);
  expect(seen).toEqual({ "/first": "Basic bWU6cHc=", "/second": "Basic bWU6cHc=", other: undefined });
});

test("a password from the environment goes only to a server that asks", async () => {
  const address = await serveHttp(({ headers }, reply) => reply.end(headers.authorization ?? "none"));
  expect(
    (await dogOnline(`${put("a", "none")} http://${address}/a`, { DIFFDOG_PASSWORD: "pw" })).status,
  ).toBe(0);
});

test.each([
  ["404 Not Found", 1, (reply) => reply.writeHead(404).end("1")],
  ["503 Service Unavailable", 3, (reply) => reply.writeHead(503).end("1")],
  ["206 Partial Content", 1, (reply) => reply.writeHead(206).end("1")],
  [
    "the transfer was cut off",
    3,
    (reply) => reply.writeHead(200, { "content-length": 2 }).write("1", () => reply.destroy()),
  ],
  ["the transfer was cut off", 3, (reply) => reply.write("1", () => reply.destroy())],
  [
    "over the limit of 16 GiB for a download",
    1,
    (reply) => reply.writeHead(200, { "content-length": 2 ** 35 }).write("1"),
  ],
  ["more than 10 redirects", 11, (reply) => reply.writeHead(302, { location: "/a" }).end()],
  [
    "redirected to a URL with file:, which is not followed",
    1,
    (reply) => reply.writeHead(302, { location: "file:///a" }).end(),
  ],
])("%s, after %d requests", async (cause, count, answer) => {
  let requests = 0;
  const url = `http://${await serveHttp((_, reply) => (requests++, answer(reply)))}/a`;
  expect([await dogOnline(`${put("a", "1")} ${url}`), requests]).toEqual([
    trouble(`${url}: ${cause}`),
    count,
  ]);
});

test("a download that fails once is tried again from the start", async () => {
  let requests = 0;
  const address = await serveHttp((_, reply) =>
    requests++ === 0 ? reply.write("wh", () => reply.destroy()) : reply.end("whole"),
  );
  expect((await dogOnline(`${put("a", "whole")} http://${address}/a`)).status).toBe(0);
});

test.each(["http", "ftp"])("a silent or absent %s server is trouble", async (scheme) => {
  const [silent, absent] = [await listen(createServer()), `${LOOPBACK}:${await freePort()}`];
  const run = (address) =>
    dogOnline(`${put("a", "")} ${scheme}://me:pw@${address}/a --timeout 0.5 --retries 0`);
  expect(await run(silent)).toEqual(trouble(`${scheme}://${silent}/a: no answer within 0.5 s`));
  expect(await run(absent)).toEqual(trouble(`${scheme}://${absent}/a: connection refused`));
});

test.each([
  [`http://me:p/w@${LOOPBACK}/a`, `http://${LOOPBACK}/a: not a valid URL`],
  [`sftp://me:pw@${LOOPBACK}/a`, `sftp://${LOOPBACK}/a: only http, https and ftp URLs can be read`],
])("%s is refused without its password", (url, message) => {
  expect(dog([put("a", ""), url])).toMatchObject(trouble(message));
});

test("the charset of the reply decodes it", async () => {
  const bytes = Buffer.of(0xc4, 0xc1);
  const url = `http://${await serveHttp((_, reply) => reply.setHeader("content-type", "text/plain; charset=KOI8-R").end(bytes))}/a`;
  expect((await dogOnline(`${put("utf8", "да")} ${url} --ignore-encoding`)).status).toBe(0);
  expect((await dogOnline(`${put("copy", bytes)} ${url}`)).status).toBe(0);
  expect((await dogOnline(`utf8 ${url} --ignore-encoding --encoding latin1`)).status).toBe(1);
});

const response = (href) => `<D:response><D:href>${href}</D:href></D:response>`;
const listing = (...hrefs) => `<D:multistatus xmlns:D="DAV:">${hrefs.map(response).join("")}</D:multistatus>`;

test.each([
  [200, "<html/>", 'the server cannot list it, since it has no WebDAV; for one page, use "diffdog files"'],
  [207, listing("/d/", "/d/a").slice(0, -20), "the server's listing is cut off or malformed"],
  [207, listing(), "the server's listing lacks the directory itself"],
  [207, listing("/d/", "/d/%2e%2e"), 'the server lists the impossible name ".."'],
  [207, listing("/d/", "/d/..%2fx"), 'the server lists "/d/../x", which is not in the directory'],
])("the listing %d %s is refused", async (status, body, cause) => {
  const url = `http://${await serveHttp((_, reply) => reply.writeHead(status).end(body))}/d/`;
  expect(await dogOnline(`${putTree("l", {})} ${url} --retries 0`)).toEqual(trouble(`${url}: ${cause}`));
});

test("a listing may have whole URLs and character references", async () => {
  const address = await serveHttp(({ method, headers }, reply) =>
    method === "GET"
      ? reply.end("1")
      : reply.writeHead(207).end(listing(`http://${headers.host}/d/a&#38;b&amp;c`, "/d/")),
  );
  expect(
    (await dogOnline(`${putTree("l", { "a&b&c": "1" })} http://${address}/d/ --mode quick`)).status,
  ).toBe(0);
});

/** An FTP server that has one listing and one file, and says that the file has `size` bytes. */
function serveScriptedFtp({ list, content = "", size = 0 }) {
  return listen(
    createServer((control) => {
      let data;
      const say = (line) => control.write(`${line}\r\n`);
      const send = async (text) => {
        say("150 Sending");
        (await data).end(Buffer.from(text, "latin1"), () => say("226 Done"));
      };
      const commands = {
        FEAT: () => say("502 No"),
        MDTM: () => say("502 No"),
        PWD: () => say('257 "/"'),
        SIZE: () => say(`213 ${size}`),
        LIST: () => send(list),
        RETR: () => send(content),
        async EPSV() {
          const passive = createServer();
          data = new Promise((resolve) => passive.once("connection", resolve));
          say(`229 Passive (|||${(await listen(passive)).split(":")[1]}|)`);
        },
      };
      control.on("data", (line) => (commands[line.toString().split(/\s/)[0]] ?? (() => say("200 Yes")))());
      say("220 Ready");
    }),
  );
}

test("FTP takes neither a short file nor a listing that it cannot read for whole", async () => {
  const line = "-rw-r--r-- 1 me me 2 Jan 01 2024 a\r\n";
  putTree("l", { a: "1" });
  const short = `ftp://${await serveScriptedFtp({ list: line, content: "1", size: 2 })}/`;
  expect(await dogOnline(`l ${short} --retries 0`)).toMatchObject({
    status: 2,
    err: `diffdog: ${short}a: the transfer was cut off\n`,
  });
  const odd = `ftp://${await serveScriptedFtp({ list: `?? b\r\n${line}` })}/`;
  expect(await dogOnline(`l ${odd}`)).toEqual(
    trouble(`${odd}: the server's listing has a line that cannot be read`),
  );
});

needing("tmux")("a long run shows progress on a terminal, and clears it", async () => {
  const names = ["a", "b"];
  const held = [];
  const address = await serveHttp(({ method, url }, reply) => {
    if (method !== "GET") reply.writeHead(207).end(listing("/", ...names.map((name) => `/${name}`)));
    // Progress appears only after a while, and then at the next read.
    else if (url === "/a") setTimeout(() => reply.end("1"), 1000);
    else held.push(reply);
  });
  putTree("l", { a: "1", b: "1" });
  const screen = await inTerminal(`diffdog l http://${address}/`, async ({ waitFor, finished }) => {
    await waitFor("Comparing entry 2");
    held[0].end("1");
    return finished();
  });
  expect(screen).toBe("No differences; 2 equal\n[exit 0]");
});
