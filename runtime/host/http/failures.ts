/** Why a transfer failed, in libcurl's words, which code written for either server may test for. */

export const Failures = {
  address: 'URL using bad/illegal format or missing URL',
  protocol: 'Unsupported protocol',
  name: "Couldn't resolve host name",
  connecting: "Couldn't connect to server",
  certificate: 'SSL peer certificate or SSH remote key was not OK',
  handshake: 'SSL connect error',
  silence: 'Server returned nothing (no headers, no data)',
  weird: 'Weird server reply',
  partial: 'Transferred a partial file',
  receiving: 'Failure when receiving data from the peer',
  encoding: 'Unrecognized or bad HTTP Content or Transfer-Encoding',
  redirects: 'Number of redirects hit maximum amount',
  timeout: 'Timeout was reached',
} as const;

export class TransferError extends Error {}

export class TooLarge extends TransferError {
  override message = 'Response exceeded the maximum allowed size';
}

/** By Node's code for the failure. */
const SYSTEM_FAILURES: [code: RegExp, message: string][] = [
  [/^(ENOTFOUND|EAI_)/, Failures.name],
  [/^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL|E[MN]FILE|ETIMEDOUT)/, Failures.connecting],
  [/CERT|SIGNATURE/, Failures.certificate],
  [/^(EPROTO|ERR_SSL|ERR_TLS)/, Failures.handshake],
];

export function asTransferError(thrown: unknown): TransferError {
  if (thrown instanceof TransferError) return thrown;
  const known = SYSTEM_FAILURES.find(([code]) => code.test(`${(thrown as NodeJS.ErrnoException).code}`));
  return new TransferError(known?.[1] ?? Failures.receiving);
}
