export function Logo() {
  return (
    <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
      <path d="M12 2l9 5v10l-9 5-9-5V7z" />
      <circle cx="12" cy="12" r="4" />
    </svg>
  );
}
