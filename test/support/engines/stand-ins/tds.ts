// Just enough of SQL Server's protocol to carry statements and rows through the real package. It runs no SQL.
import { once } from "node:events";
import { createServer } from "node:net";

const [BATCH, RPC, REPLY, ATTENTION, TRANSACTION, LOGIN, PRELOGIN] = [1, 3, 4, 6, 14, 16, 18];
const TRANSACTION_CHANGES = { 5: 8, 7: 9, 8: 10 };
const NO_ENCRYPTION = Buffer.from("00000b00060100110001ff0f000000000002", "hex");
const COLLATION = Buffer.from("0904d00034", "hex");

const number = (value, size) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer).subarray(0, size);
const wide = (text) => Buffer.from(text, "utf16le");
const join = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === "number" ? Buffer.of(part) : part)));
const sized = (token, ...parts) => join(token, number(join(...parts).length, 2), ...parts);
const done = (status, count = 0) => join(0xfd, number(status, 2), number(0, 2), number(count, 8));

/** A column is `nvarchar`, or `real` or `bit` if the first row has a number or a boolean there. */
function resultOf(rows) {
  const typeOf = (value) =>
    ({ number: join(0x6d, 4), boolean: join(0x68, 1) })[typeof value] ??
    join(0xe7, number(8000, 2), COLLATION);
  const cellOf = (value) => {
    if (typeof value === "number") return join(4, Buffer.from(Float32Array.of(value).buffer));
    if (typeof value === "boolean") return join(1, Number(value));
    return value === null ? number(0xffff, 2) : join(number(2 * value.length, 2), wide(value));
  };
  const head = join(
    0x81,
    number(rows[0].length, 2),
    ...rows[0].map((value) => join(number(0, 6), typeOf(value), 0)),
  );
  return Buffer.concat([head, ...rows.map((row) => join(0xd1, ...row.map(cellOf))), done(0x10, rows.length)]);
}

/** The first parameter of `sp_executesql`, which is sent in chunks if it is long. */
function statementIn(call) {
  const start = call.indexOf(wide("statement")) + wide("statement").length + 2;
  const at = start + 2 + COLLATION.length + (call.readUInt16LE(start) === 0xffff ? 8 : 0);
  const width = call.readUInt16LE(start) === 0xffff ? 4 : 2;
  return call.toString("utf16le", at + width, at + width + call.readUIntLE(at, width));
}

function replyTo(type, body, answer) {
  if (type === PRELOGIN) return NO_ENCRYPTION;
  if (type === LOGIN) return join(sized(0xad, 1, Buffer.from("74000004", "hex"), 0, number(0, 4)), done(0));
  if (type === ATTENTION) return done(0x20);
  const request = body.subarray(body.readUInt32LE());
  if (type === TRANSACTION) {
    const change = TRANSACTION_CHANGES[request[0]];
    answer({ 8: `BEGIN TRANSACTION -- level ${request[2]}`, 9: "COMMIT", 10: "ROLLBACK" }[change]);
    return join(
      change === 8 ? sized(0xe3, change, 8, number(1, 8), 0) : sized(0xe3, change, 0, 8, number(1, 8)),
      done(0),
    );
  }
  const result = answer(type === BATCH ? request.toString("utf16le") : type === RPC && statementIn(request));
  if (result instanceof Error)
    return join(
      sized(
        0xaa,
        number(50_000, 4),
        1,
        16,
        number(result.message.length, 2),
        wide(result.message),
        0,
        0,
        number(1, 4),
      ),
      done(2),
    );
  return typeof result === "number" ? done(0x10, result) : result?.length ? resultOf(result) : done(0);
}

/** `answer` gives rows, a count, an error or nothing for a statement. */
export async function startTds(answer) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on("error", () => undefined));
    let [pending, message] = [Buffer.of(), Buffer.of()];
    socket.on("data", (chunk) => {
      pending = join(pending, chunk);
      while (pending.length >= 8 && pending.length >= pending.readUInt16BE(2)) {
        const [type, isLast, length] = [pending[0], pending[1] & 1, pending.readUInt16BE(2)];
        [message, pending] = [join(message, pending.subarray(8, length)), pending.subarray(length)];
        if (!isLast) continue;
        const reply = replyTo(type, message, answer);
        message = Buffer.of();
        for (let start = 0; start < reply.length; start += 4088) {
          const part = reply.subarray(start, start + 4088);
          socket.write(
            join(
              REPLY,
              Number(start + 4088 >= reply.length),
              number(part.length + 8, 2).reverse(),
              number(0, 4),
              part,
            ),
          );
        }
      }
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  return {
    url: `mssql://ann:s3cret@127.0.0.1:${server.address().port}/shop`,
    hangUp,
    stop: () => (hangUp(), server.close()),
  };
}
