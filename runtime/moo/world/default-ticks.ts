/** What a task gets where `$server_options` does not say, on ToastStunt and Stunt. */
export const DEFAULT_TICKS = { foreground: 60000, background: 30000 } as const;

export const LAMBDAMOO_TICKS = { foreground: 30000, background: 15000 } as const;
