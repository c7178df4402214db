interface Configured {
  readonly _config?: { readonly disableLosslessIntegers?: boolean; readonly useBigInt?: boolean };
}

interface ConnectionHolder {
  readonly _connectionProvider?: Configured;
}

interface Internals extends Configured {
  readonly _readConnectionHolder?: ConnectionHolder;
  readonly _connectionHolder?: ConnectionHolder;
}

/**
 * Whether a driver, or the driver of a session or transaction, reads integers as JavaScript numbers. It has no public
 * way to say so. Where its internals do not tell, as with a managed transaction, the safe answer is yes.
 */
export function losesIntegers(target: object): boolean {
  const { _config, _readConnectionHolder, _connectionHolder = _readConnectionHolder } = target as Internals;
  const config = _config ?? _connectionHolder?._connectionProvider?._config;
  return !config || (config.disableLosslessIntegers === true && config.useBigInt !== true);
}
