import type { OptionName } from './config.ts';

/** The options that nothing reads, by the reason. The log names those that a configuration file sets. */
export const WITHOUT_EFFECT: Readonly<Record<string, readonly OptionName[]>> = {
  'the command line names the database, and a name that ends in .gz is compressed': [
    'input_database',
    'output_database',
    'compress_suffix',
    'compress_program',
    'uncompress_program',
  ],
  "they tune PennMUSH's own memory, indexes and helper processes": [
    'use_chunk_system',
    'chunk_swap_file',
    'chunk_swap_initial_size',
    'chunk_cache_memory',
    'chunk_migrate',
    'attr_compression',
    'mem_check',
    'help_db',
    'socket_file',
  ],
  'Pueblo is not spoken': [
    'pueblo',
    'connect_html_file',
    'motd_html_file',
    'wizmotd_html_file',
    'newuser_html_file',
    'register_create_html_file',
    'quit_html_file',
    'down_html_file',
    'full_html_file',
    'guest_html_file',
    'who_html_file',
  ],
  'no e-mail is sent, so nobody can register by it': ['sendmail_prog'],
  'the log goes to standard error or to files': ['use_syslog'],
  'the names of colours are built in': ['colors_file'],

  'old passwords are accepted in either byte order': ['reverse_shs'],
};
