;;; eglot-tests.el --- The server in real Emacs -*- lexical-binding: t; coding: utf-8 -*-

;; Set up by the lines of docs/editors.md alone.  With cfg-lsp on PATH:
;;   emacs --batch -l tests/editors/emacs/eglot-tests.el -f ert-run-tests-batch-and-exit

(require 'cl-lib)
(require 'ert)
(package-initialize)
(require 'eglot)

(defconst cfg-test-timeout 60 "Only a failing test waits this many seconds.")

(with-temp-buffer
  (insert-file-contents (expand-file-name "../../../../docs/editors.md" load-file-name))
  (search-forward "```elisp\n")
  (eval-region (point) (progn (search-forward "```") (match-beginning 0))))

;; Eglot asks before it makes an edit that a command sends.
(advice-add 'y-or-n-p :override (lambda (_prompt) t))

(defun cfg-test-expect (expected get)
  "Wait until the function GET returns EXPECTED."
  (let ((deadline (+ (float-time) cfg-test-timeout)))
    (while (and (not (equal (funcall get) expected)) (< (float-time) deadline))
      ;; Eglot and Flymake do this when Emacs is idle, which in batch mode it never is.
      (when (eglot-managed-p)
        (eglot--signal-textDocument/didChange)
        (flymake-start))
      (accept-process-output nil 0.05))
    (should (equal (funcall get) expected))))

(defun cfg-test-expect-codes (expected)
  "Wait until Flymake shows diagnostics with the EXPECTED codes, sorted."
  (cfg-test-expect
   expected
   (lambda ()
     (sort (mapcar (lambda (diagnostic)
                     (plist-get (alist-get 'eglot-lsp-diag (flymake-diagnostic-data diagnostic)) :code))
                   (flymake-diagnostics))
           #'string<))))

(defmacro cfg-test-with-grammar (text &rest body)
  "Run BODY in a buffer that visits a new grammar file with TEXT, once Eglot manages it."
  (declare (indent 1))
  `(let* ((folder (make-temp-file "cfg-lsp-emacs-" t))
          (file (expand-file-name "grammar.cfg" folder))
          (coding-system-for-write 'utf-8))
     (write-region ,text nil file nil 'quietly)
     (with-current-buffer (find-file-noselect file)
       (unwind-protect
           (progn
             ;; `eglot-ensure' connects after the command that opened the file.
             (run-hooks 'post-command-hook)
             (cfg-test-expect t (lambda () (and (eglot-managed-p) t)))
             ,@body)
         (when (eglot-managed-p) (eglot-shutdown (eglot-current-server)))
         (set-buffer-modified-p nil)
         (kill-buffer)
         (delete-directory folder t)))))

(defun cfg-test-act (&rest titles)
  "Ask for the code actions at point, and choose TITLES from one menu after another.
Each is a regular expression.  Return the entries of the first menu."
  (let (menus (last-nonmenu-event 0))
    (cl-letf (((symbol-function 'completing-read)
               (lambda (_prompt choices &rest _)
                 (push (all-completions "" choices) menus)
                 (or (cl-find (pop titles) (car menus) :test #'string-match-p)
                     (ert-fail (car menus))))))
      (eglot-code-actions (point) (point) nil t)
      (cfg-test-expect nil (lambda () titles)))
    (car (last menus))))

(ert-deftest cfg-a-warning-follows-typing-and-its-fix-removes-it ()
  (cfg-test-with-grammar "S -> aSb | ab\n"
    (goto-char (point-max))
    (save-excursion (insert "C -> c\n"))
    (cfg-test-expect-codes '("unreachable"))
    (cfg-test-act "^Remove.*C")
    (cfg-test-expect "S -> aSb | ab\n" #'buffer-string)
    (cfg-test-expect-codes nil)))

(ert-deftest cfg-hover-shows-a-derivation ()
  (cfg-test-with-grammar "S -> aAb\nA -> cB\nB -> d\n"
    (forward-line)
    (let (shown)
      (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
      (set-window-buffer nil (current-buffer))
      (cfg-test-expect t (lambda () (and shown (string-match-p "A ⇒ cB ⇒ cd" shown) t))))))

(ert-deftest cfg-rename-and-formatting-count-columns-rightly ()
  (cfg-test-with-grammar "S ->   '😀' Noun | Noun Noun\nNoun->'é'\n"
    (forward-line)
    (eglot-rename "NP")
    (eglot--signal-textDocument/didChange)
    (eglot-format-buffer)
    (should (equal (buffer-string) "S  -> '😀' NP | NP NP\nNP -> 'é'\n"))))

(ert-deftest cfg-the-menu-is-short-and-leads-to-the-other-rewrites ()
  (cfg-test-with-grammar "S -> aSb | A | CD\nA -> cA | ε\nC -> cC\nD -> d\n"
    (should (<= (length (cfg-test-act "^More" "^Remove useless symbols")) 12))
    (cfg-test-expect "S -> aSb | A\nA -> cA | ε\n" #'buffer-string)))

(ert-deftest cfg-the-project-file-is-written-and-followed ()
  (cfg-test-with-grammar "S -> aS | A\nA -> b | ε\n"
    (let ((warnings '("nullable" "nullable" "unit-production")))
      (cfg-test-expect-codes warnings)
      (cfg-test-act "intended in this project")
      (cfg-test-expect-codes nil)
      (delete-file "cfg-lsp.toml")
      (cfg-test-expect-codes warnings))))

(ert-deftest cfg-the-settings-of-another-server-leave-ours-alone ()
  (let ((eglot-server-programs
         '((cfg-grammar-mode "cfg-lsp" "serve"
                             :initializationOptions (:severity (:unit-production "off"))))))
    (cl-letf (((default-value 'eglot-workspace-configuration) '(:pylsp (:plugins (:jedi t)))))
      (cfg-test-with-grammar "S -> aS | A\nA -> b\n"
        (goto-char (point-max))
        (insert "U -> u\n")
        (cfg-test-expect-codes '("unreachable"))))))

(ert-deftest cfg-our-section-of-the-workspace-configuration-is-read ()
  (cl-letf (((default-value 'eglot-workspace-configuration)
             '(:cfg-lsp (:severity (:unit-production "off")))))
    (cfg-test-with-grammar "S -> aS | A\nA -> b\nU -> u\n"
      (cfg-test-expect-codes '("unreachable")))))

;;; eglot-tests.el ends here
