import {
  HttpClientCallFailedException,
  HttpClientCircuitOpenException,
  HttpClientConnectionException,
  HttpClientTimeoutException,
  HttpClientUnexpectedResponseException,
} from "./exceptions";

export function isNetworkFailure(error: unknown): error is HttpClientTimeoutException | HttpClientConnectionException {
  return error instanceof HttpClientTimeoutException || error instanceof HttpClientConnectionException;
}

/** Whether a status says that the service is unwell, not that the request is wrong. */
export function isOutageStatus(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}

/** The failures that a fallback stands in for. The caller's own mistakes are not among them. */
export function isOutage(error: unknown): error is Error {
  if (error instanceof HttpClientCallFailedException) return isOutageStatus(error.statusCode);
  return (
    isNetworkFailure(error) ||
    error instanceof HttpClientCircuitOpenException ||
    error instanceof HttpClientUnexpectedResponseException
  );
}
