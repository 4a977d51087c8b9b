// A script in the fragment of a link, which a browser sends to no server. Papers cite such links, so this form stays.

const PREFIX = "#script=";

// The text is UTF-8 in the Base64 for addresses.
export function fragmentFor(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  return PREFIX + btoa(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

// Null if the fragment is not for a script. Throws if it is damaged.
export function scriptIn(fragment) {
  if (!fragment.startsWith(PREFIX)) return null;
  const bytes = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  return new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
